package shop;

public abstract class Entity<K> {
  public static final int VERSION = 1;

  private K id;

  public K getId() {
    return id;
  }

  public void setId(K id) {
    this.id = id;
  }
}
