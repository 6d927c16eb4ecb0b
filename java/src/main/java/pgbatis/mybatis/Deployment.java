package pgbatis.mybatis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.apache.ibatis.mapping.MappedStatement;
import org.apache.ibatis.session.Configuration;

/**
 * All that pgbatis is given of an application, whether it goes to a database or to a folder.
 *
 * @param mappers the files by their paths, which begin with {@link #MAPPER_FOLDER}
 * @param config the text for load_config
 * @param options the JSON for set_options
 * @param types the JSON for load_types
 */
record Deployment(SortedMap<String, byte[]> mappers, String config, String options, String types, Report report) {
  /** A mapper under a folder of this name is ours to replace. */
  static final String MAPPER_FOLDER = "pgbatis-mappers";

  static Deployment of(Configuration configuration) {
    Application application = new Application(configuration);
    List<MapperFile> files = new ArrayList<>(MapperResources.read(application));
    Set<String> resources = files.stream().map(MapperFile::resource).collect(Collectors.toSet());

    AnnotatedMappers annotated = new AnnotatedMappers(application, files);
    List<MappedStatement> statements = new ArrayList<>();
    for (MappedStatement statement : application.statements()) {
      if (resources.contains(statement.getResource()) ? isInKnownLanguage(application, statement) : annotated.add(statement)) {
        statements.add(statement);
      }
    }
    files.addAll(annotated.files());

    Mentions mentions = new Mentions(files);
    reportStatics(application, mentions);
    String config = ConfigFile.write(application, mentions);
    String types = Json.write(TypesFile.describe(application, statements, files, mentions));
    return new Deployment(MapperFile.byPath(files), config, Json.write(Map.of("mybatisVersion", MyBatisApi.VERSION)), types,
        application.report(statements));
  }

  private static boolean isInKnownLanguage(Application application, MappedStatement statement) {
    boolean known = Languages.isKnown(statement.getLang());
    if (!known) {
      application.needsJava(Report.Kind.STATEMENT, statement.getId(), Languages.reason(statement.getLang()));
    }
    return known;
  }

  private static void reportStatics(Application application, Mentions mentions) {
    for (Mentions.StaticMember member : mentions.staticMembers()) {
      Class<?> owner = application.findClass(member.owner());
      if (owner != null && !Types.isJdk(owner) && !Types.constantNames(owner).contains(member.name())) {
        application.needsJava(Report.Kind.STATIC_MEMBER, "@" + member.owner() + "@" + member.name(),
            "An expression uses it. Unless pgbatis has it built in, give it an SQL function with register_static.");
      }
    }
  }
}
