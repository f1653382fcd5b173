package spikejoule.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import spikejoule.io.TempFiles;

/**
 * Makes the archive of parsed and verified classes that the launchers and the Python package pass
 * as {@code -XX:SharedArchiveFile}. It holds for the Java, the flags and the jar that this program
 * is started with. The file appears whole or not at all, because a JVM may crash on part of one.
 */
public final class ClassArchive {
  private ClassArchive() {}

  /** Its argument is the file to write. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path archive = Path.of(args[0]).toAbsolutePath();
    Path work = TempFiles.folder(archive.resolveSibling(""), ".classes-");
    String list = work.resolve("classes.txt").toString();
    Path made = work.resolve("classes.jsa");
    java("-XX:DumpLoadedClassList=" + list, UsualCalls.class.getName(), work.toString());
    java("-Xshare:dump", "-XX:SharedClassListFile=" + list, "-XX:SharedArchiveFile=" + made);
    made.toFile().setWritable(true);
    try (FileChannel file = FileChannel.open(made, StandardOpenOption.WRITE)) {
      file.force(true);
    }
    Files.move(made, archive, StandardCopyOption.ATOMIC_MOVE);
  }

  private static void java(String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(arguments));
    if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
      throw new IOException("this failed: " + String.join(" ", command));
    }
  }
}
