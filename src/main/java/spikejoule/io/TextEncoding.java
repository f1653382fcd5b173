package spikejoule.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Tells text from binary data, and finds how it is encoded. */
public final class TextEncoding {
  /** How much of a file to look at. */
  public static final int HEAD_BYTES = 4096;

  private TextEncoding() {}

  /** The encoding that a byte-order mark or zero bytes show, else UTF-8, else Windows-1252. */
  public static Charset of(byte[] head) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (start.matches("(fffe|..00)0000")) {
      return Charset.forName("UTF-32LE");
    } else if (start.matches("0000(feff|00..)")) {
      return Charset.forName("UTF-32BE");
    } else if (start.matches("(feff|00).*")) {
      return StandardCharsets.UTF_16BE;
    } else if (start.matches("(fffe|..00).*")) {
      return StandardCharsets.UTF_16LE;
    }
    CharBuffer decoded = CharBuffer.allocate(head.length);
    boolean broken = UTF_8.newDecoder().decode(ByteBuffer.wrap(head), decoded, false).isError();
    return broken ? Charset.forName("windows-1252") : UTF_8;
  }

  /** Whether it decodes to mostly ASCII with no control characters. */
  public static boolean isText(byte[] head) {
    String text = new String(head, of(head));
    return text.chars().noneMatch(c -> c < ' ' && "\t\n\r\f\u001a".indexOf(c) < 0)
        && 4 * text.chars().filter(c -> c < 127).count() > 3L * text.length();
  }
}
