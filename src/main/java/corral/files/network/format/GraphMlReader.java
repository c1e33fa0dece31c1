package corral.files.network.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import corral.files.TextFiles;
import corral.files.network.graph.GraphBuilder;
import corral.files.network.text.Cells;
import corral.files.network.text.Lines;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.HashMap;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Objects;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.lang3.StringUtils;

/** Reads GraphML, with nested graphs and yEd's labels. It reads no DTD and resolves no entity. */
final class GraphMlReader {
  private final XMLStreamReader xml;
  private final GraphBuilder graph;
  private final Map<String, String> keyNames = new HashMap<>();
  private final Map<String, String> nodeDefaults = new HashMap<>();
  private final Map<String, String> edgeDefaults = new HashMap<>();
  private int depth;

  private GraphMlReader(XMLStreamReader xml, GraphBuilder graph) {
    this.xml = xml;
    this.graph = graph;
  }

  static void read(TextFiles.Content content, GraphBuilder graph) throws IOException {
    // XML allows nothing above its declaration, but a paste often leaves a blank line there.
    String blank = content.head().replaceFirst("(?s)\\S.*", "");
    content
        .bytes()
        .skipNBytes(blank.getBytes(Objects.requireNonNullElse(content.encoding(), UTF_8)).length);
    int blankLines = StringUtils.countMatches(blank, '\n');
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_REPLACING_ENTITY_REFERENCES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    try {
      XMLStreamReader xml =
          content.encoding() == null
              ? factory.createXMLStreamReader(content.bytes())
              : factory.createXMLStreamReader(content.text());
      try {
        new GraphMlReader(xml, graph).file();
      } catch (BadInputException e) {
        throw Lines.bad(blankLines + xml.getLocation().getLineNumber(), e);
      } catch (MissingResourceException e) {
        // The JDK's parser has no text for some of its own complaints about a DTD.
        throw new BadInputException("its DOCTYPE is not valid XML; remove it", e);
      }
    } catch (XMLStreamException e) {
      if (e.getNestedException() instanceof CharacterCodingException undecoded) {
        throw undecoded;
      }
      String cause = String.valueOf(e.getMessage()).replaceAll("(?s).*Message: ", "");
      throw Lines.bad(
          blankLines + (e.getLocation() == null ? 1 : e.getLocation().getLineNumber()),
          "not valid XML: " + cause);
    }
    graph.nodes().requireDeclared();
  }

  private void file() throws XMLStreamException {
    if (!nextChild() || !xml.getLocalName().equals("graphml")) {
      throw new BadInputException("this XML is not GraphML; export the network as GraphML");
    }
    boolean seen = false;
    while (nextChild()) {
      switch (xml.getLocalName()) {
        case "key" -> key();
        case "graph" -> {
          if (seen) {
            throw new BadInputException("a second graph starts here; keep one graph a file");
          }
          seen = true;
          graph();
        }
        default -> text(new HashMap<>());
      }
    }
    while (xml.hasNext()) {
      xml.next();
    }
  }

  private void key() throws XMLStreamException {
    String id = required("id");
    String name = Cells.name(attribute("attr.name", id));
    String scope = attribute("for", "all");
    keyNames.put(id, name);
    while (nextChild()) {
      boolean isDefault = xml.getLocalName().equals("default");
      String value = text(new HashMap<>());
      if (isDefault && (scope.equals("node") || scope.equals("all"))) {
        nodeDefaults.put(name, value);
      }
      if (isDefault && (scope.equals("edge") || scope.equals("all"))) {
        edgeDefaults.put(name, value);
      }
    }
  }

  private void graph() throws XMLStreamException {
    String way = attribute("edgedefault", "");
    boolean directed = !way.equalsIgnoreCase("undirected");
    if (directed && !way.equalsIgnoreCase("directed")) {
      graph.noteUnknownWay("graph's edgedefault", way, "directed or undirected");
    }
    while (nextChild()) {
      switch (xml.getLocalName()) {
        case "node" ->
            graph.nodes().describe(graph.nodes().declare(required("id")), data(nodeDefaults));
        case "edge" -> {
          int from = graph.nodes().number(required("source"));
          int to = graph.nodes().number(required("target"));
          boolean twoWay = Cells.isZero(attribute("directed", Boolean.toString(directed)));
          graph.edge(from, to, twoWay, GraphBuilder.Values.of(data(edgeDefaults)));
        }
        case "locator" ->
            throw new BadInputException(
                "a locator leaves this graph's content in another file; import that one");
        case "hyperedge" ->
            throw new BadInputException("a hyperedge has no direction; replace it with edges");
        default -> text(new HashMap<>());
      }
    }
  }

  private Map<String, String> data(Map<String, String> defaults) throws XMLStreamException {
    Map<String, String> data = new HashMap<>(defaults);
    while (nextChild()) {
      if (xml.getLocalName().equals("graph")) {
        graph();
      } else {
        String key = attribute("key", "");
        data.put(keyNames.getOrDefault(key, Cells.name(key)), text(data));
      }
    }
    return data;
  }

  /**
   * Reads to the end of an element. Gives its own text, and puts what yEd draws in {@code drawn}.
   */
  private String text(Map<String, String> drawn) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    while (nextChild(text)) {
      String name = xml.getLocalName();
      if (name.equals("Geometry")) {
        drawn.putIfAbsent("x", attribute("x", ""));
        drawn.putIfAbsent("y", attribute("y", ""));
      }
      String inner = text(drawn);
      if (name.equals("NodeLabel")) {
        drawn.putIfAbsent("label", inner);
      }
    }
    return Cells.trim(text.toString());
  }

  private boolean nextChild() throws XMLStreamException {
    return nextChild(new StringBuilder());
  }

  /** Moves to the next child of the open element, or else to that element's end. */
  private boolean nextChild(StringBuilder passedText) throws XMLStreamException {
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        Limits.check(++depth, Limits.NESTING, "levels of nesting");
        return true;
      }
      if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
        break;
      }
      if (event == XMLStreamConstants.ENTITY_REFERENCE) {
        throw new BadInputException(
            "the entity "
                + Ids.quote(xml.getLocalName())
                + " is not resolved; write its text in its place");
      }
      if (xml.isCharacters() && passedText.length() < Lines.LINE_CHARS) {
        passedText.append(xml.getText());
      }
    }
    return false;
  }

  private String attribute(String name, String otherwise) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), otherwise).strip();
  }

  private String required(String name) {
    String value = attribute(name, "");
    if (value.isEmpty()) {
      throw new BadInputException("this " + xml.getLocalName() + " has no " + name + "; add one");
    }
    return value;
  }
}
