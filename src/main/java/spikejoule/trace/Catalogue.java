package spikejoule.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import spikejoule.support.BadInputException;
import spikejoule.support.InputFile;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/** Lists the files that the user's inputs stand for, and keeps their archives open. */
final class Catalogue implements Closeable {
  private static final Pattern LITTER =
      Pattern.compile("(?i)(^|.*/)(\\.[^/]*|__MACOSX|Thumbs\\.db|desktop\\.ini)(/.*|$)");
  private static final String KNOWN = "N-MNIST .bin files or .npy arrays";

  private final List<ZipFile> archives = new ArrayList<>();

  private final Consumer<String> warnings;

  Catalogue(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** A source's members, sorted by path. */
  List<Member> list(Source source) {
    Supplier<InputStream> memory = source.memory();
    if (memory != null) {
      return List.of(new Member(source.toString(), "the input array", null, true, memory::get));
    }
    return BadInputException.within(
        source, () -> Files.isDirectory(source.path()) ? folder(source.path()) : file(source));
  }

  private List<Member> file(Source source) throws IOException {
    Path path = source.path();

    String head = InputFile.head(path);
    String name = source.toString();
    boolean array = head.startsWith(NpyReader.MAGIC) || Member.isArray(name);
    if (name.toLowerCase(Locale.ROOT).endsWith(".npz") || source.array() != null) {
      return List.of(arrayOf(source));
    } else if (array || AtisFormat.named(name)) {
      return List.of(new Member(name, name, null, array, () -> Files.newInputStream(path)));
    } else if (head.startsWith("PK")) {
      ZipFile zip = open(path);
      Map<String, Member> members = new TreeMap<>();
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String inner = entry.getName().replace('\\', '/').replaceFirst("^(\\./)+", "");
        if (!entry.isDirectory() && !inner.endsWith("/")) {
          members.put(inner, Member.inside(inner, name + ": " + inner, () -> checked(zip, entry)));
        }
      }
      return readable(name, members);
    }
    throw new BadInputException(
        "not a known kind of input; give " + KNOWN + ", a folder or zip of them, or FILE.npz:NAME");
  }

  private Member arrayOf(Source source) throws IOException {
    ZipFile zip = open(source.path());
    List<String> names =
        zip.stream()
            .map(ZipEntry::getName)
            .filter(Member::isArray)
            .map(n -> n.substring(0, n.length() - 4))
            .toList();
    String array = source.array();
    if (array == null && names.size() != 1) {
      throw new BadInputException("name one of its arrays, as in FILE.npz:NAME; it holds " + names);
    }
    ZipEntry entry = zip.getEntry((array == null ? names.get(0) : array) + ".npy");
    if (entry == null) {
      throw new BadInputException(Words.unknown("array", String.valueOf(array), names));
    }
    return new Member(source.toString(), source.toString(), null, true, () -> checked(zip, entry));
  }

  private List<Member> folder(Path folder) throws IOException {
    Map<String, Member> members = new TreeMap<>();
    try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      tree.filter(Files::isRegularFile)
          .forEach(
              file -> {
                Limit.SAMPLES.check(members.size());
                String name =
                    folder
                        .relativize(file)
                        .toString()
                        .replace(folder.getFileSystem().getSeparator(), "/");
                members.put(
                    name, Member.inside(name, file.toString(), () -> Files.newInputStream(file)));
              });
    }
    return readable(folder.toString(), members);
  }

  private List<Member> readable(String container, Map<String, Member> members) {
    members.keySet().removeIf(name -> LITTER.matcher(name).matches());
    List<String> others = members.keySet().stream().filter(name -> !isInput(name)).toList();
    others.forEach(members::remove);
    if (members.isEmpty()) {
      throw new BadInputException("it holds no " + KNOWN);
    } else if (!others.isEmpty()) {
      warnings.accept(
          container
              + ": skipped "
              + Words.count(others.size(), "file")
              + " of another kind, such as "
              + others.get(0));
    }
    return List.copyOf(members.values());
  }

  static boolean isInput(String name) {
    return AtisFormat.named(name) || Member.isArray(name);
  }

  /** Names are UTF-8, or else in the code page that Windows' own zip tool writes. */
  private ZipFile open(Path path) throws IOException {
    ZipFile zip;
    try {
      zip = new ZipFile(path.toFile(), UTF_8);
    } catch (ZipException | IllegalArgumentException e) {
      zip = new ZipFile(path.toFile(), Charset.forName("IBM437"));
    }
    archives.add(zip);
    return zip;
  }

  /** {@link ZipFile} itself never looks at an entry's checksum. */
  private static InputStream checked(ZipFile zip, ZipEntry entry) throws IOException {
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      private long left = entry.getSize();

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        left -= Math.max(0, count);
        if ((count < 0 || left <= 0) && getChecksum().getValue() != entry.getCrc()) {
          throw new ZipException("wrong checksum");
        }
        return count;
      }
    };
  }

  @Override
  public void close() throws IOException {
    for (ZipFile archive : archives) {
      archive.close();
    }
  }
}
