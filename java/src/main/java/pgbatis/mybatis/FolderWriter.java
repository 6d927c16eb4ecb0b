package pgbatis.mybatis;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/** Writes a deployment as the files that "pgbatis load" looks for. */
final class FolderWriter {
  private static final String TYPES_FILE = "pgbatis-types.json";

  private FolderWriter() {
  }

  static void write(Deployment deployment, Path folder) throws IOException {
    Files.createDirectories(folder);

    // Or it might be the application's resources, whose mybatis-config.xml would be lost.
    if (!Files.exists(folder.resolve(TYPES_FILE)) && hasVisibleFiles(folder)) {
      throw new IOException("the folder is neither empty nor an earlier export");
    }
    Files.writeString(folder.resolve(TYPES_FILE), deployment.types());
    Files.writeString(folder.resolve("pgbatis-options.json"), deployment.options());
    Files.writeString(folder.resolve("mybatis-config.xml"), deployment.config());

    removeMappers(folder.resolve(Deployment.MAPPER_FOLDER));
    for (Map.Entry<String, byte[]> mapper : deployment.mappers().entrySet()) {
      Path file = folder.resolve(mapper.getKey());
      Files.createDirectories(file.getParent());
      Files.write(file, mapper.getValue());
    }
  }

  private static boolean hasVisibleFiles(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.anyMatch(file -> !file.getFileName().toString().startsWith("."));
    }
  }

  /** Removes the XML files, and the folders that this leaves empty. */
  private static void removeMappers(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return;
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS) ? isEmpty(file) : file.toString().endsWith(".xml")) {
          Files.delete(file);
        }
      }
    }
  }

  private static boolean isEmpty(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.findAny().isEmpty();
    }
  }
}
