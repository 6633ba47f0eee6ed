package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.UNSUPPORTED_SOURCE;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * The parts of an xlsx file (ECMA-376) that its sheets share: names, strings and number formats.
 */
final class Workbook implements Closeable {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final ZipFile zip;
  private final XMLInputFactory parsers = new InputFactoryImpl();
  private final Map<String, ZipEntry> parts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private final List<ExcelFormat> styles = new ArrayList<>();
  private boolean countsFrom1904;

  record Sheet(String name, boolean visible, String part) {}

  private Workbook(ZipFile zip) {
    this.zip = zip;
    parsers.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    parsers.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
  }

  static Workbook open(Path file) throws IOException, XMLStreamException {
    Workbook workbook = new Workbook(new ZipFile(file.toFile()));
    try {
      workbook.checkParts(file);
      workbook.load(file);
      return workbook;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      workbook.close();
      throw e;
    }
  }

  /** Sizes in a zip's directory can lie, and the JDK checks no checksum, so all is inflated. */
  private void checkParts(Path file) throws IOException {
    Expansion expansion = new Expansion(file);
    for (ZipEntry entry : zip.stream().toList()) {
      try (CheckedInputStream content =
          new CheckedInputStream(expansion.of(zip.getInputStream(entry)), new CRC32())) {
        content.transferTo(OutputStream.nullOutputStream());
        if (content.getChecksum().getValue() != entry.getCrc()) {
          throw new ZipException("Wrong checksum");
        }
      }
      parts.put("/" + entry.getName().replace('\\', '/'), entry);
    }
  }

  private void load(Path file) throws IOException, XMLStreamException {
    String main = links("/").getOrDefault("officeDocument", "/xl/workbook.xml");
    if (!parts.containsKey(main) || !main.endsWith(".xml") || main.startsWith("/word/")) {
      throw UNSUPPORTED_SOURCE
          .error(
              file
                  + " is a zip archive, but not an .xlsx workbook. Unzip it, or save it as .xlsx or CSV.")
          .with("file", file);
    }
    Map<String, String> links = links(main);
    for (XMLStreamReader xml = part(main); nextStart(xml); ) {
      if (xml.getLocalName().equals("workbookPr")) {
        countsFrom1904 |= isTrue(xml, "date1904");
      } else if (xml.getLocalName().equals("sheet")) {
        String state = attribute(xml, "state");
        sheets.add(
            new Sheet(
                unescape(attribute(xml, "name")),
                state.isEmpty() || state.equals("visible"),
                links.getOrDefault("#" + attribute(xml, "id"), "")));
      }
    }
    String shared = links.getOrDefault("sharedStrings", "/xl/sharedStrings.xml");
    if (parts.containsKey(shared)) {
      for (XMLStreamReader xml = part(shared); nextStart(xml); ) {
        if (xml.getLocalName().equals("si")) {
          strings.add(richText(xml));
        }
      }
    }
    String formats = links.getOrDefault("styles", "/xl/styles.xml");
    if (parts.containsKey(formats)) {
      loadStyles(part(formats));
    }
  }

  /** The parts that a part refers to, by "#" and their id, and by the last word of their type. */
  private Map<String, String> links(String part) throws IOException, XMLStreamException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    Map<String, String> links = new HashMap<>();
    if (parts.containsKey(list)) {
      for (XMLStreamReader xml = part(list); nextStart(xml); ) {
        if (!attribute(xml, "TargetMode").equals("External")) {
          String target =
              URI.create(folder).resolve(attribute(xml, "Target").replace(" ", "%20")).getPath();
          links.put("#" + attribute(xml, "Id"), target);
          links.put(attribute(xml, "Type").replaceFirst(".*/", ""), target);
        }
      }
    }
    return links;
  }

  private void loadStyles(XMLStreamReader xml) throws XMLStreamException {
    Map<String, String> codes = new HashMap<>();
    while (nextStart(xml)) {
      if (xml.getLocalName().equals("numFmt")) {
        codes.put(attribute(xml, "numFmtId"), attribute(xml, "formatCode"));
      } else if (xml.getLocalName().equals("cellXfs")) {
        while (nextStartIn(xml, "cellXfs")) {
          if (xml.getLocalName().equals("xf")) {
            String id = attribute(xml, "numFmtId");
            styles.add(
                codes.containsKey(id)
                    ? ExcelFormat.of(codes.get(id))
                    : ExcelFormat.builtIn(id.isEmpty() ? 0 : Integer.parseInt(id)));
          }
        }
      }
    }
  }

  /** A part's XML, which stays open until the workbook is closed. */
  XMLStreamReader part(String name) throws IOException, XMLStreamException {
    ZipEntry entry = parts.get(name);
    if (entry == null) {
      throw new ZipException("A part is missing");
    }
    return parsers.createXMLStreamReader(zip.getInputStream(entry));
  }

  List<Sheet> sheets() {
    return sheets;
  }

  String string(int index) {
    return strings.get(index);
  }

  /** A number as the text that its style makes of it, or "" if it is only a number. */
  String shown(double value, int style) {
    return style < styles.size() ? styles.get(style).text(value, countsFrom1904) : "";
  }

  static boolean nextStart(XMLStreamReader xml) throws XMLStreamException {
    return nextStartIn(xml, "");
  }

  /** Moves to the next element's start, unless the named element ends first. */
  static boolean nextStartIn(XMLStreamReader xml, String parent) throws XMLStreamException {
    while (xml.hasNext()) {
      xml.next();
      if (xml.isStartElement()) {
        return true;
      }
      if (xml.isEndElement() && xml.getLocalName().equals(parent)) {
        break;
      }
    }
    return false;
  }

  /** An attribute in any namespace, or "". */
  static String attribute(XMLStreamReader xml, String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return Objects.toString(xml.getAttributeValue(i), "");
      }
    }
    return "";
  }

  static boolean isTrue(XMLStreamReader xml, String name) {
    String value = attribute(xml, name);
    return value.equals("1") || value.equals("true");
  }

  /** The runs of a string joined, without the phonetic guide that Japanese Excel adds. */
  static String richText(XMLStreamReader xml) throws XMLStreamException {
    String parent = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    boolean phonetic = false;
    while (nextStartIn(xml, parent)) {
      phonetic |= xml.getLocalName().equals("rPh");
      if (xml.getLocalName().equals("t") && !phonetic) {
        text.append(unescape(xml.getElementText()));
      }
    }
    return text.toString();
  }

  /** Excel writes a character that XML would lose as {@code _x000D_}. */
  static String unescape(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(code.group(1), 16))))
        : text;
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
