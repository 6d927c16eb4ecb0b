package shop;

import org.apache.ibatis.annotations.Select;

public interface Finder<T, K> {
  @Select("SELECT * FROM customers WHERE id = #{id}")
  T byId(K id);
}
