package pgbatis.mybatis;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.ibatis.session.AutoMappingBehavior;
import org.apache.ibatis.session.Configuration;
import org.junit.jupiter.api.Test;

/** Seeded mappers, settings and rows, through MyBatis alone and through the plugin. -Dseeds=N tries more. */
class RandomBeansTest {
  private static final int SEEDS = Integer.getInteger("seeds", 60);
  private static final int MAPS = 3;
  private static final int ROWS = 12;

  private Random random;

  @Test
  void anyMapperGivesTheSameBeans() throws SQLException, IOException {
    int inServer = 0;
    try (Garden garden = new Garden()) {
      for (int seed = 0; seed < SEEDS; seed++) {
        random = new Random(new Random(seed).nextLong());
        garden.query(rows());
        garden.load(mapper());
        PgbatisPlugin.Counts counts = garden.compare("all", settings(), session -> session.selectList("all")).counts();
        inServer += counts != null && counts.server() > 0 ? 1 : 0;
      }
    }
    assertTrue(inServer > SEEDS * 3 / 4, "the server ran only " + inServer);
  }

  private String any(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String rows() {
    List<String> rows = new ArrayList<>();
    for (int id = 1; id <= ROWS; id++) {
      rows.add("(%d, %s, %s, %s, %s, %s)".formatted(id, any("NULL", "1", "2", "" + (1 + random.nextInt(ROWS + 2))),
          any("NULL", "''", "' a '", "'\\N'"), any("NULL", "0", "2"), any("NULL", "1.5"), any("NULL", "'TREE'", "'HERB'")));
    }
    return "DELETE FROM plant; INSERT INTO plant VALUES " + String.join(", ", rows);
  }

  private Consumer<Configuration> settings() {
    boolean setsNulls = random.nextBoolean();
    boolean keepsEmpty = random.nextInt(3) == 0;
    boolean camelCase = random.nextBoolean();
    AutoMappingBehavior autoMapping = AutoMappingBehavior.valueOf(any("NONE", "PARTIAL", "PARTIAL", "FULL"));
    return settings -> {
      settings.setCallSettersOnNulls(setsNulls);
      settings.setReturnInstanceForEmptyRow(keepsEmpty);
      settings.setMapUnderscoreToCamelCase(camelCase);
      settings.setAutoMappingBehavior(autoMapping);
    };
  }

  /** Any map may lead to any, so all have one type. */
  private String mapper() {
    String type = any("garden.Plant", "garden.Plant", "map");
    StringBuilder content = new StringBuilder();
    for (int i = 0; i < MAPS; i++) {
      content.append("<resultMap id='m%d' type='%s' %s>%s</resultMap>".formatted(i, type,
          any("", "", "autoMapping='true'", "autoMapping='false'"), mappings(type)));
      content.append(select("one" + i, i, "id = #{id}")).append(select("many" + i, i, "parent_id = #{id}"));
    }
    return Garden.mapper(content + select("all", 0, "id > 0"));
  }

  private String select(String id, int map, String condition) {
    List<String> columns = new ArrayList<>(List.of("id", "parent_id", "name", "height", "price", "kind", "height AS any_thing"));
    Collections.shuffle(columns, random);
    String where = any("WHERE " + condition, "<where><if test='_parameter != 2'>AND</if> " + condition + "</where>");
    return "<select id='%s' resultMap='m%d'>SELECT %s FROM plant %s ORDER BY id</select>".formatted(id, map,
        String.join(", ", columns.subList(0, random.nextInt(4) == 0 ? 4 : columns.size())), where);
  }

  private String mappings(String type) {
    String key = any("id", "id", "ID", "height", "{id=id}");
    return any("", "<id property='id' column='id'/>")
        + any("", "<result property='name' column='NAME'/>", "<result property='name' column='absent'/>")
        + any("", "<result property='height' column='height'/>", "<result property='anything' column='price'/>")
        + any("", nestedSelect("association property='parent' column='parent_id'", "one"),
            nestedSelect("association property='parent' column='parent_id'", "one"),
            "<association property='parent' javaType='" + type + "'><id property='id' column='parent_id'/></association>")
        + any("", nestedSelect("collection property='children' javaType='list' column='" + key + "'", "many"),
            nestedSelect("collection property='children' javaType='list' column='" + key + "'", "many"))
        + (random.nextInt(6) > 0 ? "" : "<discriminator column='kind' javaType='string'><case value='TREE' resultMap='m"
            + random.nextInt(MAPS) + "'/></discriminator>");
  }

  private String nestedSelect(String element, String statement) {
    return "<%s select='%s%d' %s/>".formatted(element, statement, random.nextInt(MAPS),
        random.nextInt(10) == 0 ? "fetchType='lazy'" : "");
  }
}
