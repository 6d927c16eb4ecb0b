package shop;

public class Range<T> {
  private T low;
  private T high;
}
