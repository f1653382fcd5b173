package spikejoule.trace;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import spikejoule.io.Hdf5Access;
import spikejoule.io.InputFile;
import spikejoule.io.NpyHeader;
import spikejoule.option.Parsers;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;
import spikejoule.trace.event.ArrayEvents;
import spikejoule.trace.event.EventFormat;
import spikejoule.trace.event.ExpansionLimit;
import spikejoule.trace.event.Hdf5Events;
import spikejoule.trace.event.TextEvents;

/**
 * Lists the arrays and recordings that the user's inputs stand for, and keeps their archives open.
 */
final class InputListing implements Closeable {
  private static final Pattern LITTER =
      Pattern.compile("(?i)(^|.*/)(\\.[^/]*|__MACOSX|Thumbs\\.db|desktop\\.ini)(/.*|$)");
  private static final Set<EventFormat> ARRAY_FORMATS =
      EnumSet.of(EventFormat.NPY, EventFormat.NPZ, EventFormat.HDF5);
  private static final String LABELS = "_labels.csv";

  /** A file, alone or in a folder or zip. Only one on disk has a path. */
  private record ListedFile(
      String name,
      String place,
      @Nullable String label,
      @Nullable Path path,
      InputEntry.Content content) {
    static ListedFile inside(
        String name, String place, @Nullable Path path, InputEntry.Content content) {
      String[] parts = name.split("/", -1);
      return new ListedFile(
          name, place, parts.length > 1 ? parts[parts.length - 2] : null, path, content);
    }

    InputEntry array(InputEntry.Content array) {
      return new InputEntry(name, place, label, array, null, List.of());
    }

    InputEntry recording(InputEntry.Opener opener) {
      return new InputEntry(name, place, label, null, opener, List.of());
    }

    InputEntry stream() {
      return recording(
          (options, notes, opened) ->
              EventFormat.open(listed(content.open(), opened), name, options, notes));
    }
  }

  private final List<Closeable> open = new ArrayList<>();
  private final Set<Path> labelFiles = new HashSet<>();
  private final Consumer<String> warnings;
  private final boolean fourIsFrames;

  /** {@code fourIsFrames} says that an array with four columns holds frames, and not events. */
  InputListing(boolean fourIsFrames, Consumer<String> warnings) {
    this.fourIsFrames = fourIsFrames;
    this.warnings = warnings;
  }

  private static <T extends Closeable> T listed(T resource, List<Closeable> list) {
    list.add(resource);
    return resource;
  }

  /** Whether a file in a folder that is an input could be read with it. */
  static boolean mayRead(Path file) {
    String name = file.toString();
    return isBinary(name)
        || ARRAY_FORMATS.contains(EventFormat.ofSuffix(name))
        || name.endsWith(LABELS)
        || BadInputException.within(
            file,
            () ->
                isEventText(
                    new ListedFile(name, name, null, file, () -> Files.newInputStream(file))));
  }

  /** Whether the name's suffix, before any {@code .gz}, is that of a binary stream of events. */
  private static boolean isBinary(String name) {
    EventFormat format = EventFormat.ofSuffix(name.replaceFirst("(?i)\\.gz\\z", ""));
    return format != null && format != EventFormat.TEXT && !ARRAY_FORMATS.contains(format);
  }

  private static boolean isEventText(ListedFile file) throws IOException {
    if (EventFormat.ofSuffix(file.name()) != EventFormat.TEXT) {
      return false;
    }
    try (InputStream in = file.content().open()) {
      return TextEvents.holdsEvents(in);
    }
  }

  /** The file of labels that lies beside a recording or MNIST's images, if one does. */
  static @Nullable Path labelsBeside(Path file) {
    String name = String.valueOf(file.getFileName());
    Path labels =
        file.resolveSibling(
            name.matches(".*images.idx3.*")
                ? name.replaceFirst("images(.)idx3", "labels$1idx1")
                : labelsName(name));
    return Files.isRegularFile(labels) ? labels : null;
  }

  private static String labelsName(String recording) {
    return recording.replaceFirst("\\.\\w+(\\.gz)?$", "") + LABELS;
  }

  /** A source's members, sorted by path. */
  List<InputEntry> list(InputSource source) {
    Supplier<InputStream> memory = source.memory();
    Path path = source.path();
    String name = source.toString();
    if (memory != null) {
      return members(new ListedFile(name, "the input array", null, null, memory::get), null);
    } else if (source.isPipe()) {
      return List.of(
          new ListedFile(
                  InputEntry.PIPE,
                  InputEntry.PIPE,
                  null,
                  null,
                  () ->
                      Files.exists(path) && !name.equals("-")
                          ? Files.newInputStream(path)
                          : System.in)
              .stream());
    } else if (Files.isDirectory(path)) {
      return readable(name, BadInputException.within(source, () -> folder(path)), true);
    }
    return members(
        new ListedFile(name, name, null, path, () -> Files.newInputStream(path)), source.part());
  }

  private List<InputEntry> members(ListedFile file, @Nullable String part) {
    Path path = file.path();
    String head = BadInputException.within(file.place(), () -> head(file.content()));
    if (path != null && head.startsWith("PK") && !isBinary(file.name())) {
      ZipArchive archive =
          BadInputException.within(file.place(), () -> listed(new ZipArchive(path), open));
      return part != null || file.name().matches("(?is).*\\.npz")
          ? List.of(BadInputException.within(file.place(), () -> npz(file, archive, part)))
          : zip(file.place(), archive);
    }
    return BadInputException.within(
        file.place(),
        () -> {
          if (path != null && head.startsWith(Hdf5Access.MAGIC)) {
            return hdf5(file, listed(Hdf5Events.open(path), open), part);
          } else if (part != null) {
            throw new BadInputException(
                "it is neither an .npz nor an HDF5 file, so it has no part '" + part + "'");
          }
          return List.of(single(file, head));
        });
  }

  private static String head(InputEntry.Content content) throws IOException {
    try (InputStream in = content.open()) {
      byte[] head = new byte[InputFile.HEAD_BYTES];
      int count = 0;
      try {
        for (int read;
            count < head.length && (read = in.read(head, count, head.length - count)) >= 0; ) {
          count += read;
        }
      } catch (EOFException cut) {
        if (count == 0) {
          throw cut;
        }
      }
      return InputFile.head(Arrays.copyOf(head, count));
    }
  }

  private InputEntry single(ListedFile file, String head) throws IOException {
    InputEntry.Content plain =
        ExpansionLimit.isGzip(head)
            ? () -> ExpansionLimit.gunzip(file.content().open())
            : file.content();
    String inner = ExpansionLimit.isGzip(head) ? head(plain) : head;
    if (NpyHeader.isIdx(inner) && !isBinary(file.name())) {
      return file.array(plain);
    } else if (!inner.startsWith(NpyHeader.MAGIC) && !file.name().matches("(?is).*\\.npy")) {
      return file.stream();
    }
    try (InputStream in = plain.open()) {
      NpyHeader header = NpyHeader.read(in);
      return header.hasRecords() || (ArrayEvents.hasFourColumns(header) && !fourIsFrames)
          ? file.stream()
          : file.array(plain);
    }
  }

  private InputEntry npz(ListedFile file, ZipArchive archive, @Nullable String part)
      throws IOException {
    Map<String, ZipEntry> entries = new LinkedHashMap<>();
    archive.files().forEach((name, entry) -> entries.put(name.replaceFirst("\\.npy$", ""), entry));
    List<String> names = List.copyOf(entries.keySet());
    List<String> columns = part == null ? ArrayEvents.columnsAmong(names) : List.of();
    if (!columns.isEmpty()) {
      List<ZipEntry> used =
          columns.stream().map(name -> requireNonNull(entries.get(name))).toList();
      new ExpansionLimit()
          .add(
              used.stream().mapToLong(ZipEntry::getCompressedSize).sum(),
              used.stream().mapToLong(ZipEntry::getSize).sum());
      return file.recording(
          (options, notes, opened) -> {
            List<InputStream> streams = new ArrayList<>();
            for (ZipEntry entry : used) {
              streams.add(listed(archive.read(entry), opened));
            }
            return ArrayEvents.open(columns, streams, options, notes);
          });
    } else if (part == null && names.size() != 1) {
      throw new BadInputException("name one of its arrays, as in FILE.npz:NAME; it holds " + names);
    }
    ZipEntry entry = entries.get(part == null ? names.get(0) : part);
    if (entry == null) {
      throw new BadInputException(Words.unknown("array", String.valueOf(part), names));
    }
    InputEntry.Content content = () -> archive.read(entry);
    InputEntry member =
        single(
            new ListedFile(file.name(), file.place(), file.label(), null, content), head(content));
    ZipArchive.checkExpansion(member.array() == null ? List.of(entry) : List.of());
    return member;
  }

  private static List<InputEntry> hdf5(ListedFile file, Hdf5Events hdf, @Nullable String part)
      throws IOException {
    if (!hdf.isCollection() && part == null) {
      return List.of(file.recording((options, notes, opened) -> hdf.whole()));
    }
    List<@Nullable String> labels = hdf.labels();
    IntStream chosen =
        part == null
            ? IntStream.range(0, labels.size())
            : IntStream.of((int) Parsers.whole(part, 0, labels.size() - 1L));
    return chosen
        .mapToObj(
            i -> {
              String suffix = part == null ? "#" + i : "";
              return new InputEntry(
                  file.name() + suffix,
                  file.place() + suffix,
                  labels.get(i),
                  null,
                  (options, notes, opened) -> hdf.sample(i, notes),
                  List.of());
            })
        .toList();
  }

  private List<InputEntry> zip(String place, ZipArchive archive) {
    Map<String, ZipEntry> entries = archive.files();
    Map<String, ListedFile> files = new TreeMap<>();
    entries.forEach(
        (name, entry) ->
            files.put(
                name,
                ListedFile.inside(name, place + ": " + name, null, () -> archive.read(entry))));
    List<InputEntry> members = readable(place, files, false);
    return BadInputException.within(
        place,
        () -> {
          ZipArchive.checkExpansion(
              members.stream()
                  .filter(member -> member.array() == null)
                  .map(member -> requireNonNull(entries.get(member.name())))
                  .toList());
          return members;
        });
  }

  private static Map<String, ListedFile> folder(Path folder) throws IOException {
    Map<String, ListedFile> files = new TreeMap<>();
    try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      tree.filter(Files::isRegularFile)
          .forEach(
              file -> {
                Limit.SAMPLES.check(files.size());
                String name =
                    folder
                        .relativize(file)
                        .toString()
                        .replace(folder.getFileSystem().getSeparator(), "/");
                files.put(
                    name,
                    ListedFile.inside(
                        name, file.toString(), file, () -> Files.newInputStream(file)));
              });
    }
    return files;
  }

  private List<InputEntry> readable(
      String container, Map<String, ListedFile> files, boolean onDisk) {
    files.keySet().removeIf(name -> LITTER.matcher(name).matches());
    List<InputEntry> members = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (ListedFile file : files.values()) {
      Path path = file.path();
      if (file.name().endsWith(LABELS)
          || (path != null && labelFiles.contains(path.toAbsolutePath().normalize()))) {
        continue;
      }
      if (ARRAY_FORMATS.contains(EventFormat.ofSuffix(file.name()))
          && (onDisk || file.name().matches("(?is).*\\.npy"))) {
        members.addAll(members(file, null));
      } else if (isBinary(file.name())
          || BadInputException.within(file.place(), () -> isEventText(file))) {
        ListedFile labels = files.get(labelsName(file.name()));
        members.add(
            labels == null
                ? file.stream()
                : file.stream().with(labels(labels.place(), labels.content()).segments()));
      } else {
        others.add(file.name());
      }
    }
    if (members.isEmpty()) {
      throw new BadInputException(container + ": it holds no recordings or .npy arrays");
    } else if (!others.isEmpty()) {
      warnings.accept(
          container
              + ": skipped "
              + Words.count(others.size(), "file")
              + " of another kind, such as "
              + others.get(0));
    }
    return members;
  }

  /** Reads a file of labels, which is then no input even if it lies among them. */
  Labels labels(Path file) {
    labelFiles.add(file.toAbsolutePath().normalize());
    return labels(file.toString(), () -> Files.newInputStream(file));
  }

  private static Labels labels(String place, InputEntry.Content content) {
    return BadInputException.within(
        place,
        () -> {
          try (InputStream in = content.open()) {
            return Labels.read(in);
          }
        });
  }

  @Override
  public void close() {
    CloseHelper.quietCloseAll(open); // They were only read.
  }
}
