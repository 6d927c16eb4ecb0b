package pgbatis.mybatis.replay;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Reads the lines of a recording: each is a letter, and a tab before each value. */
final class Lines {
  private final byte[] text;
  private int position;

  Lines(byte[] text, int position) {
    this.text = text;
    this.position = position;
  }

  int position() {
    return position;
  }

  /** Moves into the next line if it begins with this letter. */
  boolean begin(char tag) {
    if (position < text.length && text[position] == tag) {
      position++;
      return true;
    }
    return false;
  }

  /** Moves past the end of the line. */
  void end() {
    int at = position;
    while (text[at] != '\n') {
      at++;
    }
    position = at + 1;
  }

  /** The next value, or null for a null. */
  byte[] bytes() {
    int first = position + 1;
    int at = first;
    boolean hasEscapes = false;
    for (byte next = text[at]; next != '\t' && next != '\n'; next = text[++at]) {
      hasEscapes |= next == '\\';
    }
    position = at;
    return hasEscapes ? unescape(first, at) : Arrays.copyOfRange(text, first, at);
  }

  String string() {
    byte[] bytes = bytes();
    return bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
  }

  /** The driver keeps an OID in an int, where a large one is negative. */
  int integer() {
    return (int) Long.parseLong(string());
  }

  private byte[] unescape(int first, int end) {
    if (text[first] == '\\' && text[first + 1] == 'N') {
      return null;
    }
    byte[] value = new byte[end - first];
    int length = 0;
    int at = first;
    while (at < end) {
      byte next = text[at++];
      if (next == '\\') {
        byte letter = text[at++];
        next = letter == 't' ? (byte) '\t' : letter == 'n' ? (byte) '\n' : letter;
      }
      value[length++] = next;
    }
    return Arrays.copyOf(value, length);
  }
}
