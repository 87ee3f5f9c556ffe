package capa.cli.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Damages a good input in a few places, in the ways that break parsers. */
record Mutator(Random random) {
  private static final Pattern TOKEN = Pattern.compile("[-+.\\w]+|\"[^\"\\n]{0,80}\"");
  private static final List<String> WORDS =
      List.of(
          ("|0|-1|1|2|3|0.5|1e308|-1e308|1e-320|1e999|99999999999999999999|2147483647|4096|NaN|inf|null|true"
                  + "|[]|{}|\"\"|[[|{|]|}|\"|,|;|:|\t|\n|\r| |#|//|/*|*/|&a |*a|- |---\n|\\u|1j|(|)|x|y|re|im|dB"
                  + "|deg|phase|element|frequency|snapshot|(mm)|\"1 GHz\"|[1,2]|[0,0,0]")
              .split("\\|", -1));
  private static final long[] SIZES = {
    0, 1, 2, 8, 255, 0xFFFF, 0x10000, 2_000_000, 0x0FFFFFFF, 0x7FFFFFF0, 0x80000000L, -1
  };

  byte[] mutate(byte[] good) {
    String bytes = new String(good, ISO_8859_1);
    boolean binary = bytes.indexOf(0) >= 0;
    for (int changes = 1 + random.nextInt(3); changes > 0 && !bytes.isEmpty(); changes--) {
      // A binary file that changes its length is mostly refused at once.
      bytes = random.nextInt(8) < (binary ? 7 : 1) ? overwrite(bytes) : edit(bytes);
    }
    return bytes.getBytes(ISO_8859_1);
  }

  /** A byte, a size, or a word from elsewhere, which may be an address. */
  private String overwrite(String bytes) {
    int at = busyPlace(bytes);
    StringBuilder word = new StringBuilder();
    switch (random.nextInt(3)) {
      case 0 -> word.append((char) random.nextInt(256));
      case 1 -> {
        at &= ~3;
        long size = SIZES[random.nextInt(SIZES.length)];
        for (int i = 0, width = 2 << random.nextInt(3); i < width; i++) {
          word.append((char) (size >> 8 * i & 0xFF));
        }
      }
      default -> {
        at &= ~7;
        int from = busyPlace(bytes) & ~7;
        word.append(bytes, from, Math.min(bytes.length(), from + 8));
      }
    }
    return replace(bytes, at, at + word.length(), word.toString());
  }

  private String edit(String text) {
    int from = random.nextInt(text.length());
    int to = Math.min(text.length(), from + 1 + random.nextInt(40));
    String word = WORDS.get(random.nextInt(WORDS.size()));
    List<MatchResult> tokens = TOKEN.matcher(text).results().toList();
    return switch (tokens.isEmpty() ? 0 : random.nextInt(12)) {
      case 0 -> text.substring(0, from);
      case 1 -> replace(text, from, to, "");
      case 2 -> replace(text, from, from, word);
      case 3 -> replace(text, from, to, text.substring(from, to).repeat(1 << random.nextInt(13)));
      case 4 -> replace(text, from, from, word.repeat(1 << random.nextInt(16)));
      default -> {
        MatchResult token = tokens.get(random.nextInt(tokens.size()));
        String other = tokens.get(random.nextInt(tokens.size())).group();
        yield replace(text, token.start(), token.end(), random.nextInt(4) == 0 ? other : word);
      }
    };
  }

  /** HDF5 is mostly padding. */
  private int busyPlace(String bytes) {
    int at = random.nextInt(bytes.length());
    for (int tries = random.nextInt(12); tries > 0 && bytes.charAt(at) == 0; tries--) {
      at = random.nextInt(bytes.length());
    }
    return at;
  }

  private static String replace(String text, int from, int to, String with) {
    return text.substring(0, from) + with + text.substring(Math.min(to, text.length()));
  }
}
