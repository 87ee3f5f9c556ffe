package capa.events;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Reads YAML into the trees of {@link Json}. Scalars stay text, which each field reads as its own
 * type: YAML's guesses would turn the key y into a boolean and the id 007 into 7.
 */
final class Yaml {
  /** Limits what aliases can expand to. */
  private static final int MAX_VALUES = 200_000;

  private final int firstLine;
  private int values;

  private Yaml(int firstLine) {
    this.firstLine = firstLine;
  }

  static Object parse(String text, int firstLine) {
    LoaderOptions options = new LoaderOptions();
    options.setMaxAliasesForCollections(MAX_VALUES);
    // Text copied from a page has no-break spaces where YAML needs plain ones.
    String spaced = text.replace((char) 0xA0, ' ');
    try {
      Node node =
          new Composer(new ParserImpl(new StreamReader(spaced), options), new Resolver(), options)
              .getSingleNode();
      return node == null ? Json.NULL : new Yaml(firstLine).tree(node, 0);
    } catch (MarkedYAMLException e) {
      Mark mark = e.getProblemMark();
      String where =
          mark == null
              ? ""
              : " at line " + (firstLine + mark.getLine()) + ", column " + (mark.getColumn() + 1);
      throw new MalformedException("not valid YAML" + where + ": " + e.getProblem());
    } catch (YAMLException | IllegalArgumentException e) {
      throw new MalformedException("not valid YAML: " + e.getMessage());
    }
  }

  private Object tree(Node node, int depth) {
    if (depth > Json.MAX_DEPTH) {
      throw Json.tooDeep();
    }
    if (++values > MAX_VALUES) {
      throw new MalformedException("the YAML expands to more than " + MAX_VALUES + " values");
    }
    if (node instanceof MappingNode mapping) {
      return object(mapping, depth);
    }
    if (node instanceof SequenceNode sequence) {
      List<Object> list = new ArrayList<>();
      for (Node item : sequence.getValue()) {
        list.add(tree(item, depth + 1));
      }
      return list;
    }
    return node.getTag().equals(Tag.NULL) ? Json.NULL : text((ScalarNode) node);
  }

  private String text(ScalarNode scalar) {
    return Json.decoded(scalar.getValue(), firstLine + scalar.getStartMark().getLine());
  }

  private Map<Object, Object> object(MappingNode mapping, int depth) {
    Map<Object, Object> object = new LinkedHashMap<>();
    List<Object> merged = new ArrayList<>();
    for (NodeTuple entry : mapping.getValue()) {
      if (!(entry.getKeyNode() instanceof ScalarNode key)) {
        throw new MalformedException("not valid YAML: a key is not a name");
      }
      Object value = tree(entry.getValueNode(), depth + 1);
      if (key.getTag().equals(Tag.MERGE)) {
        merged.addAll(value instanceof List<?> list ? list : List.of(value));
      } else if (object.put(text(key), value) != null) {
        object.put(key.getValue(), Json.REPEATED);
      }
    }
    for (Object source : merged) {
      if (!(source instanceof Map<?, ?> fields)) {
        throw new MalformedException("not valid YAML: << takes a mapping");
      }
      fields.forEach(object::putIfAbsent);
    }
    return object;
  }
}
