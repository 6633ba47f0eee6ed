package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.custodian.source.Received.fault;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.gramshare.shared.GramshareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts and dates are those that openpyxl reads. */
class XlsxSourceTest {
  private static final Map<String, String> SHEET = Map.of("sheet", "Data");
  private static final String HEADER = "<row>" + text("a") + text("b") + text("c") + "</row>";

  @TempDir Path folder;

  private static String text(String text) {
    return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
  }

  private static String number(double value, int style) {
    return "<c s='" + style + "'><v>" + value + "</v></c>";
  }

  /** Styles 1 to 5 are a date, a time, elapsed hours, five digits, and a number with a unit. */
  private Path workbook(String properties, String columns, String rows) throws IOException {
    Map<String, String> parts =
        Map.of(
            "xl/workbook.xml",
            "<workbook xmlns:r='r'>"
                + properties
                + "<sheets><sheet name='Data' r:id='s'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='s' Type='t/worksheet' Target='data.xml'/></Relationships>",
            "xl/styles.xml",
            """
            <styleSheet><numFmts><numFmt numFmtId='164' formatCode='[h]'/>
            <numFmt numFmtId='165' formatCode='00000'/>
            <numFmt numFmtId='166' formatCode='[Red]0.0" days"'/></numFmts>
            <cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>
            <cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='20'/><xf numFmtId='164'/>
            <xf numFmtId='165'/><xf numFmtId='166'/></cellXfs></styleSheet>""",
            "xl/sharedStrings.xml",
            "<sst><si><r><t>fe</t></r><r><t>male_x000D_</t></r><rPh><t>guide</t></rPh></si><si><t>"
                + "x".repeat(60_000)
                + "</t></si></sst>",
            "xl/data.xml",
            "<worksheet>" + columns + "<sheetData>" + HEADER + rows + "</sheetData></worksheet>");
    Path file = folder.resolve("table.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return file;
  }

  private List<Object> row(String properties, String cells) throws IOException {
    return Received.from(workbook(properties, "", "<row>" + cells + "</row>"), SHEET).rows.get(0);
  }

  @Test
  void theStewardChoosesWhatBecomesOfHiddenRowsAndColumns() {
    Path file = fault("xlsx-hidden/table.xlsx");

    assertThatThrownBy(() -> Received.from(file))
        .isInstanceOf(GramshareException.class)
        .hasMessageContainingAll(
            "rows (100, from row 4)", "D 'hiv'", "{hidden-rows: skip, hidden-columns: skip}");
    assertThatThrownBy(() -> Received.from(file, Map.of("hidden-rows", "skip")))
        .hasMessageContaining("{hidden-columns: skip}");
    assertThatThrownBy(() -> Received.from(file, Map.of("hidden-rows", "yes")))
        .hasMessageContaining("'skip' or 'use'");

    Received shown = Received.from(file, Map.of("hidden-rows", "skip", "hidden-columns", "skip"));
    assertThat(shown.names).containsExactly("age", "died", "opted_out");
    assertThat(shown.column("opted_out")).hasSize(300).containsOnly("no");
    assertThat(shown.remarks).hasSize(2).allMatch(remark -> remark.endsWith("left out."));

    Received all = Received.from(file, Map.of("hidden-rows", "use", "hidden-columns", "use"));
    assertThat(all.column("hiv")).hasSize(400);
  }

  @Test
  void noSizeIsHiddenTooAndWhatIsEmptyDoesNotCount() throws IOException {
    String cells = number(1, 0) + number(2, 0) + number(3, 0);
    Path file =
        workbook(
            "",
            "<cols><col min='2' max='2' width='0'/><col min='4' max='16384' hidden='1'/></cols>",
            "<row>" + cells + "</row><row ht='0'>" + cells + "</row><row hidden='true'/>");

    assertThatThrownBy(() -> Received.from(file, SHEET))
        .hasMessageContainingAll("rows (1, from row 3)", "columns (B 'b')");
    assertThat(
            Received.from(
                    file, Map.of("sheet", "Data", "hidden-rows", "skip", "hidden-columns", "skip"))
                .rows)
        .containsExactly(List.of(1.0, 3.0));
  }

  @Test
  void escapesAreDecodedAndThenTrimmed() throws IOException {
    assertThat(Received.from(fault("xlsx-escape/table.xlsx")).column("sex"))
        .hasSize(400)
        .containsOnly("male", "female");
    assertThat(row("", "<c t='s'><v>0</v></c>" + text("_x005F_x000D_") + text("1.5_x000A_")))
        .containsExactly("female", "_x000D_", 1.5);
  }

  @Test
  void aFormulaMayGiveEmptyTextButMustHaveAResult() {
    List<Object> twice = Received.from(fault("xlsx-empty-formula/table.xlsx")).column("twice");

    assertThat(twice).hasSize(400).startsWith(74.5, 71.7, 61.7, 61.3, 66.9, "", 62.0);
    assertThat(Collections.frequency(twice, "")).isEqualTo(1);
    assertThatThrownBy(() -> row("", number(1, 0) + "<c><f>A2*2</f><v/></c>"))
        .hasMessageContaining("Cell B2 is a formula with no saved result");
  }

  @Test
  void isoDateCellsAndMissingStylesAreNoDamage() {
    assertThat(Received.from(fault("xlsx-false-damage/iso-date.xlsx")).rows)
        .hasSize(400)
        .startsWith(List.of(62.3, 1.0, "2024-01-03T00:00:00"));
    assertThat(Received.from(fault("xlsx-false-damage/no-styles.xlsx")).rows)
        .hasSize(400)
        .startsWith(List.of(63.9, 1.0));
  }

  @Test
  void aFormatTellsDatesTimesAndCodesFromNumbers() throws IOException {
    String days = number(45_000, 1) + number(45_000.75, 1) + number(1, 1);

    assertThat(row("", days)).containsExactly("2023-03-15", "2023-03-15T18:00:00", "1900-01-01");
    assertThat(row("<workbookPr date1904='1'/>", days))
        .containsExactly("2027-03-16", "2027-03-16T18:00:00", "1904-01-02");
    assertThat(row("", number(0.5, 2) + number(1.5, 3))).containsExactly("12:00:00", "PT36H", "");
    assertThat(row("", number(42, 4) + number(4.5, 5) + number(7, 0)))
        .containsExactly("00042", 4.5, 7.0);
  }

  @Test
  void codesInTextCellsKeepTheirText() throws IOException {
    Path file =
        workbook("", "", "<row>" + text("250.10") + text("250.10") + text("042.10") + "</row>");

    assertThat(new Received("a").read(file, SHEET).rows)
        .containsExactly(List.of("250.10", 250.1, "042.10"));
  }

  @Test
  void aWorkbookThatIsCutShortIsRefused() throws IOException {
    byte[] bytes = Files.readAllBytes(fault("xlsx-escape/table.xlsx"));
    Path half = Files.write(folder.resolve("half.xlsx"), Arrays.copyOf(bytes, bytes.length / 2));

    assertThatThrownBy(() -> Received.from(half)).hasMessageContaining("cut short");
    assertThatThrownBy(() -> row("", "<c><v>1")).hasMessageContaining("is damaged");
  }

  @Test
  void aSharedStringCountsEachTimeItIsUsed() throws IOException {
    Path file = workbook("", "", "<row><c t='s'><v>1</v></c></row>".repeat(600));

    assertThatThrownBy(() -> Received.from(file, Map.of("sheet", "Data", "header-row", "1")))
        .hasMessageContaining("expands to over 200 times");
  }
}
