package org.gramshare.validation.consortium;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.validation.accuracy.RealTable;

/**
 * The stroke trial's untouched lines by country, and their columns, coded here without any of the
 * product's code.
 */
final class StrokePatients {
  /** The slots of the study's plan, in its order. A name with '=' is a level's indicator. */
  static final List<String> SLOTS =
      List.of(
          "AGE",
          "SEX=M",
          "RSBP",
          "RCONSC=D",
          "RCONSC=U",
          "RATRIAL=Y",
          "STYPE=PACS",
          "STYPE=POCS",
          "STYPE=TACS",
          "STYPE=OTH",
          "RXASP=Y",
          "RDELAY",
          "FDEAD=Y");

  private final String header;
  private final List<String> names;
  private final List<Patient> all;

  /**
   * @param slots empty if the row is incomplete
   */
  record Patient(String country, String line, List<Double> slots) {}

  private StrokePatients(List<String> lines) {
    this.header = lines.get(0);
    this.names = cells(header);
    this.all = lines.stream().skip(1).map(this::patient).toList();
  }

  static StrokePatients read() {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(RealTable.STROKE.file()))) {
      return new StrokePatients(new String(in.readAllBytes(), ISO_8859_1).lines().toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> cells(String line) {
    return CsvReader.builder().ofSingleCsvRecord(line).getFields();
  }

  private Patient patient(String line) {
    List<String> cells = cells(line);
    UnaryOperator<String> cell = name -> cells.get(names.indexOf(name));
    boolean complete =
        !cell.apply("RATRIAL").isEmpty() && Set.of("Y", "N").contains(cell.apply("FDEAD"));
    return new Patient(
        cell.apply("COUNTRY").toLowerCase(Locale.ROOT),
        line,
        SLOTS.stream()
            .filter(unused -> complete)
            .map(slot -> slot.split("=", -1))
            .map(
                slot ->
                    slot.length == 1
                        ? Double.parseDouble(cell.apply(slot[0]))
                        : cell.apply(slot[0]).equals(slot[1]) ? 1.0 : 0.0)
            .toList());
  }

  List<Patient> all() {
    return all;
  }

  /** Writes each country's lines as COUNTRY.csv, and returns the countries, the largest first. */
  List<String> write(List<Patient> some, Path folder) {
    Map<String, List<String>> byCountry =
        some.stream()
            .collect(
                Collectors.groupingBy(
                    Patient::country,
                    TreeMap::new,
                    Collectors.mapping(Patient::line, Collectors.toList())));
    byCountry.forEach(
        (country, lines) ->
            WholeFile.write(
                folder.resolve(country + ".csv"),
                out ->
                    out.write(
                        (header + "\n" + String.join("\n", lines) + "\n").getBytes(ISO_8859_1))));
    return byCountry.entrySet().stream()
        .sorted(Comparator.comparingInt(country -> -country.getValue().size()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
