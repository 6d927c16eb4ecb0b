package shop;

import java.util.Date;
import java.util.List;
import org.apache.ibatis.annotations.Param;

/** Its statements are in Orders.xml. */
public interface Orders {
  List<Order> all();

  List<Order> withLines();

  List<Order> withSkus();

  List<Order> lettered(@Param("not") State not);

  List<Long> find(@Param("state") State state, @Param("since") Date since);

  List<Long> between(long low, long high);

  List<Long> byCode(@Param("state") State state);

  List<Long> bySize(Size size);

  List<Long> inStates(List<State> states);

  List<Long> inSizes(Size[] sizes);

  List<Long> inRange(Range<State> range);

  List<State> states();

  List<Order> unlisted();

  String vendor();

  int add(Order order);

  int addLines(@Param("id") long id, @Param("lines") List<Line> lines);

  int stamp(Order order);

  int markUrgent(Order order);
}
