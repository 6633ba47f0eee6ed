package org.gramshare.custodian.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Overrides;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.custodian.table.Inspection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A simulated project, in the shapes that REDCap exports. */
class RedcapExportTest {
  private static final String PAGE =
      "\"Variable / Field Name\",\"Form Name\",\"Field Type\",\"Field Label\",\"Choices, Calculations, OR Slider Labels\","
          + "\"Text Validation Type OR Show Slider Number\",Identifier?,\"Field Annotation\"\n";
  private static final String API =
      "field_name,form_name,field_type,field_label,select_choices_or_calculations,"
          + "text_validation_type_or_show_slider_number,identifier,field_annotation\n";
  private static final String FIELDS =
      """
      no,intake,text,Study number,,,,
      ward,intake,text,Ward,,,y,
      reach,intake,text,Reach at,,email,,
      intro,intake,descriptive,Welcome,,,,
      age,intake,text,"<p class=""x"">Age</p>",,integer,,
      role,intake,text,Seen by,,,,
      falls,intake,radio,Falls,"1, 0 | 2, 1 | 3, 2, or more",,,
      died,intake,yesno,Died,,,,
      hx,history,checkbox,History:,"1, Diabetes | -1, <b>Other</b>",,,
      story,history,notes,Story,,,,
      sbp,vitals,text,SBP,,number,,
      score,vitals,text,Score,,integer,,@NOMISSING
      crp,labs,text,CRP,,number,,
      """;
  private static final String NAMES =
      "no,age,falls,died,intake_complete,hx___1,hx____1,history_complete\n";
  private static final String RAW = NAMES + "1,63,1,0,2,1,0,2\n2,70,2,1,2,0,0,2\n3,55,3,,0,0,0,0\n";
  private static final String LABELS =
      """
      1,63,0,No,Complete,Checked,Unchecked,Complete
      2,70,1,Yes,Complete,Unchecked,Unchecked,Complete
      3,55,"2, or more",,Incomplete,Unchecked,Unchecked,Incomplete
      """;
  private static final String VISITS =
      """
      no,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,redcap_data_access_group,age,sbp,vitals_complete,crp,labs_complete
      1,entry_arm_1,,,north,63,120,2,,
      2,entry_arm_1,,,south,70,130,2,,
      1,day_90_arm_1,,,north,,125,2,,
      2,day_90_arm_1,,,south,,,0,,
      1,day_90_arm_1,labs,10,north,,,,7.5,2
      1,day_90_arm_1,labs,2,north,,,,3.5,2
      1,day_90_arm_1,labs,11,north,,,,,0
      3,entry_arm_2,,,south,55,140,2,,
      """;

  @TempDir Path folder;

  private Received read(String export, String... settings) throws IOException {
    return readWith(PAGE + FIELDS, export, settings);
  }

  private Received readWith(String dictionary, String export, String... settings)
      throws IOException {
    Map<String, String> options = new HashMap<>();
    options.put(
        "dictionary", Files.writeString(folder.resolve("fields.csv"), dictionary).toString());
    for (int i = 0; i < settings.length; i += 2) {
      options.put(settings[i], settings[i + 1]);
    }
    return Received.from(Files.writeString(folder.resolve("export.csv"), export), options);
  }

  @Test
  void choicesBecomeLabelsAndTheBoxesOfAnUnopenedFormAreMissing() throws IOException {
    Received table = read(RAW);

    assertThat(table.rows)
        .containsExactly(
            List.of("1", 63.0, "0", "No", "Complete", 1.0, 0.0, "Complete"),
            List.of("2", 70.0, "1", "Yes", "Complete", 0.0, 0.0, "Complete"),
            List.of("3", 55.0, "2, or more", "", "Incomplete", "", "", "Incomplete"));
    assertThat(table.labels).containsEntry("age", "Age").containsEntry("hx____1", "History: Other");
    assertThat(table.remarks)
        .anyMatch(remark -> remark.contains("history (1)") && remark.contains("empty-forms"));
    assertThat(readWith(API + FIELDS, RAW).rows).isEqualTo(table.rows);
    assertThat(read(RAW, "value-labels", "codes").column("falls")).containsExactly("1", "2", "3");
  }

  @Test
  void boxesStayUntickedIfTheFormWasSavedOrTheExportCannotTell() throws IOException {
    assertThat(read(RAW, "empty-forms", "unchecked").column("hx___1"))
        .containsExactly(1.0, 0.0, 0.0);
    assertThat(read("no,hx___1\n1,0\n").column("hx___1")).containsExactly(0.0);
    assertThat(read("no,hx___1,history_complete\n1,0,0\n2,0,\n").column("hx___1"))
        .containsExactly(0.0, "");
  }

  @Test
  void anExportOfLabelsGivesTheSameTable() throws IOException {
    String headings =
        "Study number,Age,Falls,Died,Complete?,History: (choice=Diabetes),History: (choice=Other),Complete?\n";
    String boxesAsLabels = LABELS.replace("Checked", "Diabetes").replace("Unchecked", "");
    Received raw = read(RAW);

    assertThat(read(NAMES + LABELS).rows).isEqualTo(raw.rows);
    assertThat(read(NAMES + boxesAsLabels).rows).isEqualTo(raw.rows);
    assertThat(read(NAMES + LABELS, "value-labels", "codes").column("falls"))
        .containsExactly("1", "2", "3");
    String twoForms = PAGE + FIELDS.substring(0, FIELDS.indexOf("sbp"));
    Received headed = readWith(twoForms, headings + LABELS);
    assertThat(headed.names).isEqualTo(raw.names);
    assertThat(headed.rows).isEqualTo(raw.rows);
    // With four forms, two columns named "Complete?" could be any of them.
    assertThatThrownBy(() -> read(headings + LABELS))
        .hasMessageContainingAll("'Complete?'", "raw data");
  }

  @Test
  void repeatedLabelsOutOfOrderAreRefused() {
    String dictionary =
        PAGE + "no,a,text,No,,,,\nx,a,text,Date,,,y,\ny,a,text,Age,,,,\nz,a,text,Date,,,,\n";

    assertThatThrownBy(() -> readWith(dictionary, "No,Age,Date,Date\n1,2,3,4\n"))
        .hasMessageContaining("raw data");
  }

  @Test
  void choicesThatShareALabelNeverMerge() throws IOException {
    String dictionary =
        PAGE + "no,a,text,No,,,,\nx,a,dropdown,X,\"1, Other | 2, Other | 3, 9\",,,\n";

    Received table = readWith(dictionary, "no,x\n1,1\n2,2\n3,3\n4,9\n");

    assertThat(table.column("x")).containsExactly("Other (1)", "Other (2)", "9 (3)", "9 (9)");
    assertThat(table.remarks)
        .anyMatch(remark -> remark.contains("not among its choices") && remark.contains("'9'"));
    assertThatThrownBy(() -> readWith(dictionary, "no,x\n1,Other\n"))
        .hasMessageContainingAll("merges them", "raw data");
  }

  @Test
  void identifiersAreMarked() throws IOException {
    Received table =
        read(
            "no,redcap_survey_identifier,intake_timestamp,ward,reach,age,story,extra\n1,a,b,c,d,63,e,f\n");

    assertThat(table.identifying)
        .isEqualTo(
            Map.of(
                "no",
                true,
                "redcap_survey_identifier",
                false,
                "intake_timestamp",
                false,
                "ward",
                false,
                "reach",
                false,
                "story",
                false));
    assertThat(table.remarks).singleElement().asString().contains("does not list", "extra");
  }

  @Test
  void missingDataCodesAreMissingWhereTheyCannotBeValues() throws IOException {
    Received table =
        read(
            """
            no,age,role,died,score,hx___1,hx___unk,hx____999
            1,UNK,NP,NASK,-999,0,1,0
            2,-999,RN,-999,1,0,0,1
            3,Unknown (UNK),RN,1,2,0,0,0
            """,
            "missing-codes",
            "-999, -888");

    assertThat(table.rows)
        .containsExactly(
            List.of("1", "", "NP", "", -999.0, ""),
            List.of("2", "", "RN", "", 1.0, ""),
            List.of("3", "", "RN", "Yes", 2.0, 0.0));
    assertThat(table.remarks).anyMatch(remark -> remark.endsWith("age (3), died (2), hx___1 (2)."));
  }

  @Test
  void eventsAndRepeatsNeedAChoiceAndTheErrorGivesItsLines() {
    assertThatThrownBy(() -> read(VISITS))
        .hasMessageContainingAll(
            "  event.vitals: \"entry_arm_1, entry_arm_2\"  # its events: entry_arm_1, day_90_arm_1, entry_arm_2\n",
            "  instance.labs: first  # or last")
        .hasMessageNotContaining("intake");
  }

  @Test
  void eachRecordThenHasOneRow() throws IOException {
    Received first = read(VISITS, "event", "entry_arm_1, entry_arm_2", "instance", "first");
    Received last =
        read(
            VISITS,
            "event",
            "entry_arm_1",
            "event.vitals",
            "day_90_arm_1",
            "instance",
            "first",
            "instance.labs",
            "last");

    assertThat(first.rows)
        .containsExactly(
            List.of("1", "north", 63.0, 120.0, "Complete", 3.5, "Complete"),
            List.of("2", "south", 70.0, 130.0, "Complete", "", ""),
            List.of("3", "south", 55.0, 140.0, "Complete", "", ""));
    assertThat(last.column("sbp")).containsExactly(125.0, "", "");
    assertThat(last.column("crp")).containsExactly(7.5, "", "");
    assertThat(last.remarks)
        .contains(
            "Its 8 rows are of 3 records, and were joined into one row for each.",
            "The form 'labs' was read at day_90_arm_1 in its last instance, which is 1 of its 2 entries.");
  }

  @Test
  void aFormThatLacksTheChosenEventIsEmptyAndSaysSo() throws IOException {
    Received table =
        read(
            "no,redcap_event_name,age,sbp\n1,a_arm_1,63,\n1,b_arm_1,,120\n1,c_arm_1,,125\n",
            "event",
            "a_arm_1");

    assertThat(table.rows).containsExactly(List.of("1", 63.0, ""));
    assertThat(table.remarks)
        .anyMatch(remark -> remark.contains("event.vitals") && remark.contains("b_arm_1, c_arm_1"));
  }

  @ParameterizedTest
  @CsvSource({
    "event, entry, 'Its events are: entry_arm_1, day_90_arm_1'",
    "event, 'entry_arm_1, day_90_arm_1', at both entry_arm_1 and day_90_arm_1",
    "instance, second, 'must be ''first'' or ''last'''",
    "instance.lab, last, 'Its forms are: intake, vitals, labs'",
    "dictionary, absent.csv, absent.csv"
  })
  void aWrongSettingIsNamed(String key, String value, String message) {
    assertThatThrownBy(() -> read(VISITS, key, value)).hasMessageContaining(message);
  }

  @Test
  void filesThatDoNotFitAreRefused() {
    assertThatThrownBy(() -> read("record_id,age\n1,63\n")).hasMessageContaining("no column 'no'");
    assertThatThrownBy(() -> read("no,sbp\n1,120\n1,125\n"))
        .hasMessageContainingAll("Rows 2 and 3", "redcap_event_name");
    assertThatThrownBy(() -> read("no,age\n,63\n")).hasMessageContaining("Row 2");
    assertThatThrownBy(() -> readWith(RAW, RAW))
        .hasMessageContaining("not a REDCap data dictionary");
    assertThatThrownBy(() -> readWith(PAGE + FIELDS.replace("1, 0 |", "1 |"), RAW))
        .hasMessageContaining("choices in row 8");
  }

  @Test
  void anExportWithoutItsDictionaryGetsARemark() throws IOException {
    Path export = Files.writeString(folder.resolve("export.csv"), VISITS);

    assertThat(Received.from(export).remarks).singleElement().asString().contains("--dictionary");
    assertThatThrownBy(() -> Received.from(export, Map.of("event", "entry_arm_1")))
        .hasMessageContaining("--dictionary");
  }

  @Test
  void inspectWritesASpecThatReadsTheExportAgain() throws IOException {
    StringBuilder lines = new StringBuilder("no,ward,age,died\n");
    for (int i = 0; i < 60; i++) {
      lines.append(
          "%d,%s,%d,%d\n".formatted(i + 1, i % 3 == 0 ? "east" : "west", 40 + i % 37, i % 2));
    }
    String export = Files.writeString(folder.resolve("export.csv"), lines).toString();
    Path dictionary = Files.writeString(folder.resolve("fields.csv"), PAGE + FIELDS);
    DatasetSpec named =
        new Overrides(
                Map.of("dictionary", dictionary.toString()),
                Optional.empty(),
                List.of(),
                List.of(),
                List.of(),
                Optional.empty(),
                Optional.empty())
            .over(Optional.empty(), Optional.empty());

    String proposed = Inspection.propose(export, named, rows -> {}).replace("version: 1\n", "");

    assertThat(proposed).contains("\nid: no ");
    assertThat(Tables.names(Dataset.read(export, Tables.spec(proposed), rows -> {})))
        .containsExactly("age", "died");
    assertThat(Tables.names(Dataset.read(export, named, rows -> {})))
        .containsExactly("age", "died");
  }
}
