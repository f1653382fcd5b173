package spikejoule.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a recording, and how to fit it to a model. */
final class RecordingFlags implements Flags {
  @Option(
      names = "--sensor",
      paramLabel = "WxH|NAME",
      description =
          "The sensor's size, or dvs128, davis240, davis346, davis640, cochlea or nas. Overrides"
              + " the file.")
  @Nullable String sensor;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "For a file that does not say: atis, aedat2, nas16, nas32, dat, evt2, evt21, evt3 or"
              + " text.")
  @Nullable String format;

  @Option(
      names = "--columns",
      paramLabel = "t,x,y,p",
      description = "The order of a table's columns, with _ for one to skip.")
  @Nullable String columns;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description =
          "Of the times in a table or an AEDAT 2 file: s, ms, us, ns, or a tick such as 0.2us.")
  @Nullable String timeUnit;

  @Option(
      names = "--stream",
      paramLabel = "N",
      description = "Which stream of an AEDAT 4 file (default: the first with events).")
  @Nullable String stream;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Skip this much after the first event.")
  @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "Stop this long after the first event.")
  @Nullable String to;

  @Option(
      names = "--hot-pixels",
      paramLabel = "HZ",
      description = "Drop the pixels whose mean rate is higher.")
  @Nullable String hotPixels;

  @Option(
      names = "--denoise",
      paramLabel = "TIME",
      description = "Drop an event unless a neighbouring pixel had one this recently.")
  @Nullable String denoise;

  @Option(
      names = "--crop",
      paramLabel = "WxH[+X+Y]",
      description = "Keep this part: the centre, or with its corner at X, Y.")
  @Nullable String crop;

  @Option(names = "--flip", paramLabel = "x|y|xy", description = "Mirror these coordinates.")
  @Nullable String flip;

  @Option(names = "--swap-axes", description = "Exchange x and y.")
  @Nullable Boolean swapAxes;

  @Option(
      names = "--downsample",
      paramLabel = "N|WxH",
      description = "Shrink by a factor, or to a size.")
  @Nullable String downsample;

  @Option(
      names = "--polarity",
      paramLabel = "HOW",
      description = "keep (default) or invert; or in one channel: merge, on or off.")
  @Nullable String polarity;
}
