package org.gramshare.custodian.publish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.custodian.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.custodian.Plans;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.spec.Overrides;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.shared.Reason;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.SignedPlan;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.shared.solver.Combination;
import org.gramshare.v1.LogEntry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A plan loosens no rule, and the release and the log say whose it was. */
class PlannedPublishingTest {
  private static final Overrides NONE =
      new Overrides(
          Map.of(),
          Optional.empty(),
          List.of(),
          List.of(),
          List.of(),
          Optional.empty(),
          Optional.empty());
  private static final PlannedColumn BLOOD = Plans.factor("blood", "O", "A", "B", "AB");
  private static final String OVER_90 = "{cut: age, breaks: [90]}";

  @TempDir private Path folder;
  private Custodian custodian;
  private Path table;

  /** Twelve are over 90, and one of them is a woman. Two people have a rare blood group. */
  @BeforeEach
  void open() throws IOException {
    Custodian.init(
        folder.resolve("home"), "site", Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET"));
    custodian = Custodian.open(folder.resolve("home"));
    List<String> lines = Tables.patients(600, 1);
    for (int i = 1; i <= 12; i++) {
      lines.set(
          i,
          "%s,%s,east,%s,%d"
              .formatted(91 + i / 4.0, i == 1 ? "F" : "M", i == 1 ? 2.718 : 1 + i / 50.0, i % 2));
    }
    table =
        Files.write(
            folder.resolve("icu.csv"),
            Tables.with(
                lines,
                "blood",
                i -> i == 20 || i == 30 ? "AB" : List.of("A", "B", "O", "O", "A").get(i % 5)));
  }

  @AfterEach
  void close() {
    custodian.close();
  }

  private PublishResult publish(Optional<String> name, SignedPlan plan, boolean fix) {
    return Publishing.run(
        custodian,
        new PublishRequest(
            name,
            table.toString(),
            Optional.of(plan),
            Optional.empty(),
            NONE,
            new PublishRequest.Sample.BuiltIn(),
            PublishRequest.Mode.PUBLISH,
            fix,
            Optional.empty()),
        new Progress() {});
  }

  private PublishResult publish(Plan plan, boolean fix) {
    return publish(Optional.empty(), Plans.signed(plan), fix);
  }

  private static Manifest manifest(PublishResult result) {
    assertThat(result.assessment().findings().violations()).isEmpty();
    return ((PublishResult.Published) result).manifest();
  }

  private List<LogEntry> underAPlan() {
    List<LogEntry> entries = new ArrayList<>();
    custodian.audit().forEach(entries::add);
    return entries.stream().filter(logged -> !logged.getPlanId().isEmpty()).toList();
  }

  @Test
  void theLogHasThePlanOfARefusalAReleaseAndAGrant() {
    SignedPlan plan = Plans.signed(Plans.plan(BLOOD));

    publish(Optional.empty(), plan, false);
    assertRefused(Reason.WRONG_PLAN, () -> custodian.grants().grant(plan, Optional.empty()));
    PublishResult result = publish(Optional.of("own-name"), plan, true);

    assertThat(custodian.grants().grant(plan, Optional.empty()))
        .containsExactly(new Grant("alice", "trial", "own-name", Optional.empty()));
    assertThat(custodian.releases().get(0).manifest().plan())
        .contains(new PlanUse(plan, List.of(), List.of()));
    assertThat(result.assessment().plan().orElseThrow().departures())
        .containsExactly("blood: the levels B, AB were merged as 'B+AB'.");
    assertThat(underAPlan())
        .extracting(LogEntry::getEvent, LogEntry::getPlanId, LogEntry::getAnalystKey)
        .containsExactlyElementsOf(
            Stream.of(LogEntry.Event.REFUSAL, LogEntry.Event.PUBLISH, LogEntry.Event.GRANT)
                .map(event -> tuple(event, plan.id(), plan.plan().analyst().fingerprint()))
                .toList());
  }

  @Test
  void aPlanNeitherOpensNorReplacesAnotherStudysDataset() {
    manifest(publish(Plans.plan(), false));
    custodian
        .grants()
        .grant(
            new AnalystCard("bob", TransportKey.forAnalyst("bob").certificate()),
            "other",
            "icu",
            Optional.empty());
    SignedPlan second = Plans.signed(Plans.plan(Plans.SEX));

    assertRefused(Reason.WRONG_PLAN, () -> custodian.grants().grant(second, Optional.empty()));
    assertRefused(Reason.WRONG_PLAN, () -> publish(Optional.empty(), second, false));
    assertThat(manifest(publish(Optional.of("icu"), second, false)).version()).isEqualTo(2);
  }

  @Test
  void aPlanInAKnownAnalystsNameNeedsTheirKey() {
    manifest(publish(Plans.plan(), false));
    custodian
        .grants()
        .grant(
            new AnalystCard("alice", TransportKey.forAnalyst("alice").certificate()),
            "trial",
            "icu",
            Optional.empty());

    assertRefused(Reason.CARD_CONFLICT, () -> publish(Plans.plan(Plans.SEX), true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "{cut: age, breaks: [93.9]}; max-leverage",
        "{cut: age, breaks: [50, 50.5]}; min-level-count"
      })
  void aTermThatSetsAFewPeopleApartIsNeverPublished(String derived, String rule) {
    PublishResult needed = publish(Plans.fullOnly(Plans.plan(derived, "")), true);

    assertThat(needed).isInstanceOf(PublishResult.Refused.class);
    assertThat(needed.assessment().findings().brokenRules()).contains(rule);
    assertThat(custodian.releases()).isEmpty();
    assertThat(publish(Plans.plan(derived, ""), true).assessment().warnings())
        .extracting(Warning::reason)
        .contains(WarningReason.MODELS_NOT_JOINED);
  }

  /** The sum of the marker over the rows where a flag is 1. */
  private static double markerSum(Manifest release) {
    return Combination.slot(release.schema().width() - 1)
        .productSum(
            Combination.slot(release.schema().firstSlot(release.schema().indexOf("marker"))),
            release.moments().gram());
  }

  @Test
  void twoPlansCannotIsolateSomeoneBetweenThem() throws IOException {
    Plan men =
        Plans.plan("{product: [" + OVER_90 + ", sex]}", "", Plans.SEX, Plans.number("marker"));
    Path policy = folder.resolve("home/policy.yaml");

    Manifest first = manifest(publish(Plans.plan(OVER_90, "", Plans.number("marker")), false));

    Findings findings = publish(men, false).assessment().findings();
    assertThat(findings.brokenRules()).containsExactly("max-leverage");
    assertThat(findings.remedyLines()).contains("I(age > 90):sex\", release: false");

    Files.writeString(policy, "version: 1\nmax-leverage: 1\n");
    assertThat(markerSum(first) - markerSum(manifest(publish(men, false))))
        .isCloseTo(2.718, within(1e-9));
  }

  @Test
  void aSecondRoundKeepsTheCodingAndSaysWhichModelsCameLater() {
    Manifest first = manifest(publish(Plans.plan(BLOOD), true));
    Manifest second =
        manifest(publish(Plans.plan("{product: [age, sex]}", "", BLOOD, Plans.SEX), true));

    assertThat(second.schema().find("blood")).isEqualTo(first.schema().find("blood"));
    assertThat(second.plan().orElseThrow().laterModels()).containsExactly("full");
    assertThat(
            manifest(publish(Optional.of("renamed"), second.plan().orElseThrow().signed(), true))
                .plan()
                .orElseThrow()
                .laterModels())
        .containsExactly("full");
  }

  /**
   * The oldest is 94. A power that is nearly the age itself makes the test of the whole matrix
   * blunt.
   */
  @Test
  void aBoundThatMovesOnePersonByAHairIsASecondCoding() {
    Plan first = Plans.plan("{power: age, exponent: 1.005}", "");
    PlannedData data = first.data();
    manifest(publish(first, false));
    Plan second =
        new Plan(
            first.study(),
            first.analyst(),
            first.signedAt(),
            new PlannedData(
                "icu",
                List.of(Plans.number("age", "years", 18, 93.99999), Plans.DIED),
                data.outcomes(),
                data.terms(),
                ""),
            first.models());

    assertThat(publish(second, false).assessment().findings().brokenRules())
        .containsExactly("min-change");
  }

  /** A cap would be a second coding of the same people. */
  @Test
  void aLaterTermGivesWayWhereAFirstOneWouldCapItsColumn() throws IOException {
    List<String> lines = Files.readAllLines(table);
    lines.set(50, "60.5,F,east,5.5,1,O");
    Files.write(table, lines);
    Plan cubic = Plans.plan("{power: marker, exponent: 3}", "", Plans.number("marker"));
    assertThat(publish(cubic, false).assessment().findings().remedyLines()).contains("top: ");
    manifest(publish(Plans.plan(Plans.number("marker")), false));

    assertThat(publish(cubic, true).assessment().applied())
        .singleElement()
        .matches(Remedy::leavesOut);
  }

  @Test
  void aModelWhoseSitesChangeIsNotLate() {
    Plan first = Plans.plan(Plans.SEX);
    PlannedModel full = first.models().get(1);
    Plan second =
        new Plan(
            first.study(),
            first.analyst(),
            first.signedAt(),
            first.data(),
            List.of(
                first.models().get(0),
                new PlannedModel(
                    full.name(),
                    full.formula(),
                    full.family(),
                    full.options(),
                    List.of("site"),
                    full.needs())));
    manifest(publish(first, false));

    for (int round = 2; round <= 3; round++) {
      PlanUse use = manifest(publish(second, false)).plan().orElseThrow();
      assertThat(use.laterModels()).isEmpty();
      assertThat(use.laterSites()).containsExactly("full");
    }
  }

  @Test
  void aSmallSiteKeepsOnlyWhatTheModelsThatFitNeed() throws IOException {
    Files.write(table, Files.readAllLines(table).subList(0, 121));

    Manifest release =
        manifest(
            publish(
                Plans.plan(
                    "{power: marker, exponent: 2}, {product: [age, sex]}",
                    "",
                    Plans.number("marker"),
                    Plans.SEX,
                    BLOOD),
                true));

    assertThat(release.schema().slotNames()).containsExactly("age", "died");
  }
}
