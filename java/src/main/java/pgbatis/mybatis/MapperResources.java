package pgbatis.mybatis;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.ibatis.builder.BuilderException;
import org.apache.ibatis.io.Resources;

/** Reads again the mapper files that MyBatis has read. MyBatis keeps only their names, in whatever form it was given them. */
final class MapperResources {
  /** How Spring describes a resource. */
  private static final Pattern DESCRIPTION = Pattern.compile("(file|path|URL|class path resource) \\[(.*)]");
  private static final Pattern URL_SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:.*");

  /** MyBatis notes the interfaces that it has seen among the files. */
  private static final Pattern NOT_A_FILE = Pattern.compile("namespace:.*|(interface|class) \\S+");

  private MapperResources() {
  }

  static List<MapperFile> read(Application application) {
    List<MapperFile> files = new ArrayList<>();
    for (String resource : MyBatisApi.loadedResources(application.configuration())) {
      if (NOT_A_FILE.matcher(resource).matches()) {
        continue;
      }
      try (InputStream stream = open(application, resource)) {
        String name = resource.replaceAll("^.*[/\\\\\\[]|(?i)(\\.xml)?]?$", "");
        files.add(MapperFile.parse(application, resource, name, stream.readAllBytes()));
      } catch (IOException | BuilderException | IllegalArgumentException e) {
        application.needsJava(Report.Kind.MAPPER_FILE, resource,
            "It cannot be read again (" + e.getMessage() + "). Load it with pgbatis load.");
      }
    }
    return files;
  }

  private static InputStream open(Application application, String resource) throws IOException {
    Matcher description = DESCRIPTION.matcher(resource);
    if (description.matches()) {
      String location = description.group(2);
      return switch (description.group(1)) {
        case "file", "path" -> Files.newInputStream(Path.of(location));
        case "URL" -> openUrl(location);
        default -> openOnClassPath(application, location);
      };
    }
    if (URL_SCHEME.matcher(resource).matches()) {
      return openUrl(resource);
    }
    try {
      return openOnClassPath(application, resource);
    } catch (IOException e) {
      if (Files.isRegularFile(Path.of(resource))) {
        return Files.newInputStream(Path.of(resource));
      }
      throw e;
    }
  }

  private static InputStream openUrl(String url) throws IOException {
    URLConnection connection = new URL(url).openConnection();
    connection.setUseCaches(false); // or a jar stays open
    return connection.getInputStream();
  }

  /** The file beside an interface is found by the loader of that interface. */
  private static InputStream openOnClassPath(Application application, String path) throws IOException {
    for (Class<?> mapper : application.mappers()) {
      if (path.equals(mapper.getName().replace('.', '/') + ".xml")) {
        return Resources.getResourceAsStream(mapper.getClassLoader(), path);
      }
    }
    return Resources.getResourceAsStream(path);
  }
}
