package capa.events;

import capa.files.TextDecoder;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON as plain trees of maps, lists, strings, numbers, booleans and {@link #NULL}. Setting up an
 * object mapper would take longer than a whole small job.
 */
public final class Json {
  public static final Object NULL = Marker.NULL;

  /** Stands for the values of a key that an object has twice. */
  static final Object REPEATED = Marker.REPEATED;

  static final int MAX_DEPTH = 32;

  /**
   * Limits a tree's memory, which can be twenty times its text. A number in a list costs 1, and the
   * largest report needs about 2,200,000.
   */
  private static final int BUDGET = 3_000_000;

  private static final int COST_OF_OTHERS = 4;

  // NaN is parsed so that its rejection can name the field.
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  private final int firstLine;
  private final boolean typed;
  private int spent;

  private enum Marker {
    NULL,
    REPEATED
  }

  private Json(int firstLine, boolean typed) {
    this.firstLine = firstLine;
    this.typed = typed;
  }

  /** Reads one value, or throws a {@link MalformedException}. */
  public static Object parse(byte[] bytes) {
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      return new Json(1, false).whole(parser);
    } catch (IOException e) {
      throw malformed(e, 1);
    }
  }

  /** Reads what a person typed, which may have comments and trailing commas. */
  static Object parse(String text, int firstLine) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      parser.enable(JsonReadFeature.ALLOW_JAVA_COMMENTS.mappedFeature());
      parser.enable(JsonReadFeature.ALLOW_YAML_COMMENTS.mappedFeature());
      parser.enable(JsonReadFeature.ALLOW_TRAILING_COMMA.mappedFeature());
      return new Json(firstLine, true).whole(parser);
    } catch (IOException e) {
      throw malformed(e, firstLine);
    }
  }

  /**
   * One line of UTF-8. Doubles read back exactly; those that are not finite are written as strings.
   */
  public static byte[] write(Object tree) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator generator = FACTORY.createGenerator(bytes)) {
      write(tree, generator);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static MalformedException tooDeep() {
    return new MalformedException("nested more than " + MAX_DEPTH + " levels deep");
  }

  /**
   * Checks that text from a file held no bytes of a legacy code page. Which code page it was cannot
   * be known, so such bytes are allowed only in comments.
   */
  static String decoded(String text, int line) {
    if (text.indexOf(TextDecoder.UNDECODABLE) >= 0) {
      throw new MalformedException(
          "line "
              + line
              + " has a character that is neither UTF-8 nor UTF-16; save the text as UTF-8");
    }
    return text;
  }

  private String text(JsonParser parser) throws IOException {
    return typed
        ? decoded(parser.getText(), firstLine + parser.currentTokenLocation().getLineNr() - 1)
        : parser.getText();
  }

  private Object whole(JsonParser parser) throws IOException {
    if (parser.nextToken() == null) {
      throw new MalformedException("the text is empty");
    }
    Object tree = value(parser, 0);
    if (parser.nextToken() != null) {
      throw new MalformedException(
          "more text follows the JSON value" + where(parser.currentTokenLocation(), firstLine));
    }
    return tree;
  }

  private Object value(JsonParser parser, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw tooDeep();
    }
    JsonToken token = parser.currentToken();
    spent += token.isNumeric() && !parser.getParsingContext().inObject() ? 1 : COST_OF_OTHERS;
    if (spent > BUDGET) {
      throw new MalformedException("the JSON holds too many values");
    }
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> object = new LinkedHashMap<>();
      while (parser.nextFieldName() != null) {
        String name = text(parser);
        parser.nextToken();
        if (object.put(name, value(parser, depth + 1)) != null) {
          object.put(name, REPEATED);
        }
      }
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      List<Object> list = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        list.add(value(parser, depth + 1));
      }
      return list;
    }
    if (token.isNumeric()) {
      return parser.getNumberValue();
    }
    if (token.isBoolean()) {
      return parser.getBooleanValue();
    }
    return token == JsonToken.VALUE_NULL ? NULL : text(parser);
  }

  private static void write(Object tree, JsonGenerator out) throws IOException {
    if (tree instanceof Double number) {
      out.writeNumber(number.doubleValue());
    } else if (tree instanceof String text) {
      out.writeString(text);
    } else if (tree instanceof Map<?, ?> object) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : object.entrySet()) {
        // A repeated key stays repeated, for the next reader to reject.
        for (int i = REPEATED.equals(entry.getValue()) ? 2 : 1; i > 0; i--) {
          out.writeFieldName(entry.getKey().toString());
          write(entry.getValue(), out);
        }
      }
      out.writeEndObject();
    } else if (tree instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (tree instanceof double[] numbers) {
      out.writeArray(numbers, 0, numbers.length);
    } else if (tree instanceof byte[] bytes) {
      // The JDK's encoder is many times quicker than Jackson's.
      byte[] text = Base64.getEncoder().encode(bytes);
      out.writeRawUTF8String(text, 0, text.length);
    } else if (tree instanceof Number number) {
      out.writeNumber(number.toString());
    } else if (tree instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (tree instanceof Marker) {
      out.writeNull();
    } else {
      throw new IllegalArgumentException("no JSON form for " + tree.getClass());
    }
  }

  private static MalformedException malformed(IOException e, int firstLine) {
    if (!(e instanceof JsonProcessingException syntax)) {
      return new MalformedException("not valid JSON: " + e.getMessage());
    }
    String cause = String.valueOf(syntax.getOriginalMessage());
    if (e instanceof JsonEOFException || cause.startsWith("Unexpected end-of-input")) {
      cause = "it ends before its brackets, quotes or comments are closed";
    }
    if (cause.indexOf(TextDecoder.UNDECODABLE) >= 0) {
      cause = "a character is neither UTF-8 nor UTF-16; save the text as UTF-8";
    }
    // The parser's advice on its own settings is of no use to the author of a scenario.
    cause =
        cause.replaceFirst(
            "(?s)(: enable `| \\(not recognized as| \\(for \\w+ starting|: was expecting \\(JSON|, from `).*",
            "");
    return new MalformedException(
        "not valid JSON" + where(syntax.getLocation(), firstLine) + ": " + cause);
  }

  private static String where(@Nullable JsonLocation location, int firstLine) {
    return location == null
        ? ""
        : " at line "
            + (firstLine + location.getLineNr() - 1)
            + ", column "
            + location.getColumnNr();
  }
}
