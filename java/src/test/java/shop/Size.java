package shop;

/** Stored as its name, except where a mapping asks for the ordinal. One constant has a class of its own. */
public enum Size {
  SMALL, LARGE {
  }
}
