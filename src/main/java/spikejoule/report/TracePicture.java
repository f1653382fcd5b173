package spikejoule.report;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import spikejoule.support.Limit;
import spikejoule.trace.Frames;
import spikejoule.trace.InputGrid;
import spikejoule.trace.RecordingTools;

/**
 * Draws a recording: a PNG of its frames side by side, or a GIF that plays them. Sound is drawn as
 * channels over time. ON is orange and OFF is blue, which colour-blind readers can tell apart.
 */
public final class TracePicture {
  public static final int MOST_FRAMES = 1000;
  private static final int PANEL_SIDE = 256;
  private static final int GAP = 4;
  private static final int SHADES = 127;
  private static final int BLANK = SHADES;
  private static final int BORDER = 255;
  private static final int OFF = 0x0072B2;
  private static final int ON = 0xD55E00;
  private static final String REMEDY = "ask for fewer frames, or --downsample";
  private static final IndexColorModel PALETTE = palette();

  private final InputGrid grid;
  private final Frames frames;
  private final int zoom;

  public TracePicture(RecordingTools.FrameSequence sequence) {
    grid = sequence.grid();
    frames = sequence.frames();
    zoom = Math.max(1, PANEL_SIDE / Math.max(grid.sensor().width(), grid.sensor().height()));
  }

  private static IndexColorModel palette() {
    int[] colours = new int[256];
    for (int i = 0; i < BORDER; i++) {
      int full = i < BLANK ? OFF : ON;
      for (int shift = 0; shift < 24; shift += 8) {
        colours[i] |=
            (255 - (255 - (full >> shift & 0xFF)) * Math.abs(i - BLANK) / SHADES) << shift;
      }
    }
    colours[BORDER] = 0x999999;
    return new IndexColorModel(8, colours.length, colours, 0, false, -1, DataBuffer.TYPE_BYTE);
  }

  private static BufferedImage blank(long width, long height) {
    Limit.PICTURE_PIXELS.check((double) width * height, REMEDY);
    BufferedImage image =
        new BufferedImage((int) width, (int) height, BufferedImage.TYPE_BYTE_INDEXED, PALETTE);
    Arrays.fill(pixels(image), (byte) BORDER);
    return image;
  }

  private static byte[] pixels(BufferedImage image) {
    return ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
  }

  /** Colours each pixel by its more frequent polarity, in a deeper shade for more events. */
  private byte[] nextFrame() {
    int pixels = grid.sensor().pixels();
    float[] net = new float[pixels];
    float[] all = new float[pixels];
    frames.next(
        (index, count) -> {
          net[index % pixels] += index < pixels && grid.channels() == 2 ? -count : count;
          all[index % pixels] += count;
        });
    double typical =
        IntStream.range(0, pixels)
            .mapToDouble(i -> all[i])
            .filter(count -> count > 0)
            .average()
            .orElse(1);
    byte[] colours = new byte[pixels];
    for (int i = 0; i < pixels; i++) {
      int shade = (int) (SHADES * Math.min(1, all[i] / (1.5 * typical)));
      colours[i] = (byte) (net[i] < 0 ? BLANK - shade : BLANK + shade);
    }
    return colours;
  }

  private void paste(byte[] colours, BufferedImage image, int left, int top) {
    byte[] pixels = pixels(image);
    int width = grid.sensor().width();
    for (int y = 0; y < zoom * grid.sensor().height(); y++) {
      for (int x = 0; x < zoom * width; x++) {
        pixels[(top + y) * image.getWidth() + left + x] = colours[y / zoom * width + x / zoom];
      }
    }
  }

  public boolean isSound() {
    return grid.sensor().height() == 1;
  }

  /** Returns how many frames were drawn. */
  public int writePng(OutputStream out) throws IOException {
    List<byte[]> all = new ArrayList<>();
    while (all.size() < MOST_FRAMES && frames.hasNext()) {
      Limit.PICTURE_PIXELS.check((all.size() + 1.0) * grid.sensor().pixels(), REMEDY);
      all.add(nextFrame());
    }
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(isSound() ? raster(all) : contactSheet(all), "png", stream);
    }
    return all.size();
  }

  private BufferedImage contactSheet(List<byte[]> all) {
    int columns = (int) Math.ceil(Math.sqrt(all.size()));
    int width = zoom * grid.sensor().width() + GAP;
    int height = zoom * grid.sensor().height() + GAP;
    BufferedImage image =
        blank((long) columns * width + GAP, (all.size() + columns - 1L) / columns * height + GAP);
    for (int i = 0; i < all.size(); i++) {
      paste(all.get(i), image, GAP + i % columns * width, GAP + i / columns * height);
    }
    return image;
  }

  /** Time runs to the right, and channel 0 is at the top. */
  private BufferedImage raster(List<byte[]> all) {
    int stretch = Math.max(1, MOST_FRAMES / all.size());
    BufferedImage image = blank((long) stretch * all.size(), (long) zoom * grid.sensor().width());
    byte[] pixels = pixels(image);
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = all.get(i % image.getWidth() / stretch)[i / image.getWidth() / zoom];
    }
    return image;
  }

  /** Returns how many frames were drawn. */
  public int writeGif(OutputStream out) throws IOException {
    BufferedImage image =
        blank((long) zoom * grid.sensor().width(), (long) zoom * grid.sensor().height());
    ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
    int drawn = 0;
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      writer.setOutput(stream);
      writer.prepareWriteSequence(null);
      for (; drawn < MOST_FRAMES && frames.hasNext(); drawn++) {
        paste(nextFrame(), image, 0, 0);
        writer.writeToSequence(new IIOImage(image, null, timing(writer, image, drawn == 0)), null);
        stream.flush();
      }
      writer.endWriteSequence();
    } finally {
      writer.dispose();
    }
    return drawn;
  }

  /** Twenty frames a second, in an endless loop. */
  private static IIOMetadata timing(ImageWriter writer, BufferedImage image, boolean first)
      throws IOException {
    IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
    String format = metadata.getNativeMetadataFormatName();
    IIOMetadataNode root = (IIOMetadataNode) metadata.getAsTree(format);
    ((IIOMetadataNode) root.getElementsByTagName("GraphicControlExtension").item(0))
        .setAttribute("delayTime", "5");
    if (first) {
      IIOMetadataNode loop = new IIOMetadataNode("ApplicationExtension");
      loop.setAttribute("applicationID", "NETSCAPE");
      loop.setAttribute("authenticationCode", "2.0");
      loop.setUserObject(new byte[] {1, 0, 0});
      root.appendChild(new IIOMetadataNode("ApplicationExtensions")).appendChild(loop);
    }
    metadata.setFromTree(format, root);
    return metadata;
  }
}
