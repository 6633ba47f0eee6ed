package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.validation.Failures.assertFails;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.KeyChain;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.validation.harness.Consortium;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a consortium's stewards are refused, and that nothing leaves or is published then. */
class ConsortiumGuardsTest {
  @TempDir Path folder;

  private static void assertNothingPublished(Consortium wards) {
    assertThat(Wards.events(wards.lead())).doesNotContain("publish", "combine");
  }

  private static void flip(Path from, Path to, int place) throws IOException {
    byte[] bytes = Files.readAllBytes(from);
    bytes[Math.floorMod(place, bytes.length)] ^= 1;
    Files.write(to, bytes);
  }

  @Test
  void aMissingRepeatedAlteredOrForeignShareIsNamed() throws IOException {
    Consortium wards = Wards.convene(folder, 150, 150, 150).contributeAll();
    Path b = wards.shares().get(0);
    Path c = wards.shares().get(1);
    Function<List<Path>, Run> combine =
        shares -> wards.lead().run(wards.combining(shares), "--fix");
    assertFails(combine.apply(List.of(b)), 2, "no share from c");
    assertFails(combine.apply(List.of(b, c, b)), 2, "share of b is given twice");
    assertFails(combine.apply(List.of(b, wards.file("call"))), 2, "is not a share, but a call");

    Path altered = folder.resolve("altered.share");
    flip(c, altered, -200);
    assertFails(combine.apply(List.of(b, altered)), 4, "altered.share was altered");
    Files.write(altered, Arrays.copyOf(Files.readAllBytes(c), 500));
    assertFails(combine.apply(List.of(b, altered)), 4, "altered.share was altered");
    for (int place = 0; place < 90; place += 3) {
      flip(c, altered, place);
      Run run = combine.apply(List.of(b, altered));
      assertThat(run.status()).isIn(2, 4);
      assertThat(run.err()).contains("altered.share");
    }

    Consortium again = wards.next("again", wards.sites()).plan(Wards.study(Wards.FORMULA));
    again.convene().ok();
    again.contribute(again.members().get(1)).ok();
    assertFails(
        combine.apply(List.of(b, again.shares().get(1))),
        2,
        "answers call",
        "Ask c for its share of this one");
    assertNothingPublished(wards);
  }

  @Test
  void aCallMustComeFromTheConfirmedLeadUnaltered() throws IOException {
    Consortium wards = Wards.convene(folder, 50, 50, 50);
    Hospital member = wards.members().get(0);
    Hospital impostor = Hospital.create(Files.createDirectory(folder.resolve("other")), "a");
    BiFunction<Path, Path, Run> contribute =
        (call, lead) ->
            member.run(
                "contribute",
                wards.table(member),
                "--call",
                call,
                "--lead",
                lead,
                "--out",
                wards.share(member));
    assertFails(
        contribute.apply(wards.file("call"), impostor.card()),
        4,
        "not signed by the newest key on the card of a");
    for (int place = 40; place < Files.size(wards.file("call")); place += 211) {
      flip(wards.file("call"), folder.resolve("altered.call"), place);
      assertFails(
          contribute.apply(folder.resolve("altered.call"), wards.lead().card()), 4, "altered.call");
    }
    assertFails(
        wards.contribute(Hospital.create(folder, "stranger")),
        2,
        "does not have the card of this node");
    assertFails(wards.contribute(wards.lead()), 2, "This node leads call");
    assertFails(member.run(wards.combining(List.of(wards.file("call")))), 4, "Only the lead");
    assertThat(wards.share(member)).doesNotExist();
    assertThat(Wards.events(member)).doesNotContain("contribute");
  }

  @Test
  void aRosterMustHideItsMembersAndAPlanMustBeBounded() {
    Consortium wards = Wards.convene(folder, 50, 50, 50);
    Hospital b = wards.members().get(0);
    String study = Wards.study(Wards.FORMULA);
    assertFails(
        wards.next("two", List.of(wards.lead(), b)).plan(study).convene(),
        2,
        "The roster has 2 sites");
    assertFails(
        wards.next("twice", List.of(wards.lead(), b, b)).plan(study).convene(), 2, "has b twice");
    Hospital alias = new Hospital("alias", folder);
    try (Custodian custodian = Custodian.open(b.home())) {
      NodeCard own = custodian.card();
      NodeCard card =
          new NodeCard(
                  "alias",
                  own.certificate(),
                  new KeyChain("alias", own.chain().current(), List.of()))
              .withAgreementKey(own.agreementKey().orElseThrow(), custodian.calls().signer());
      WholeFile.write(alias.card(), card.toJson().toString());
    }
    assertFails(
        wards.next("alias", List.of(wards.lead(), b, alias)).plan(study).convene(),
        2,
        "one key twice, as b and as alias");
    assertFails(
        wards
            .next("open", wards.sites())
            .plan(study.replace("bottom: 0.1, top: 6", "bottom: 0.1"))
            .convene(),
        2,
        "lacks them for marker");
    assertThat(Wards.events(wards.lead())).containsOnlyOnce("convene");
  }

  @Test
  void aMemberMustCodeAsThePlanAsks() {
    Consortium wards = Wards.convene(folder, 50, 50, 50);
    Hospital member = wards.members().get(0);
    assertFails(
        wards.contribute(
            member, "--spec", Wards.spec(wards, "{column: stage, merge: {late: [III, IV]}}")),
        2,
        "merges levels of 'stage'");
    assertFails(
        wards.contribute(member, "--spec", Wards.spec(wards, "{column: marker, release: false}")),
        2,
        "leaves out 'marker'");
    assertFails(
        wards.contribute(member, "--spec", Wards.spec(wards, "{column: age, scale: 12}"), "--fix"),
        2,
        "beyond the plan's bounds");
    WholeFile.write(
        wards.table(member), JsonFile.text(wards.table(member)).replace("marker", "other"));
    assertFails(wards.contribute(member, "--fix"), 2, "'marker'", "gramshare-node refuse");
    assertThat(wards.share(member)).doesNotExist();
  }

  @Test
  void aDryRunTellsWhatEachWillLearnAndStoresNothing() {
    Consortium wards = Wards.convene(folder, 50, 12, 400);
    Path report = folder.resolve("report.html");
    assertThat(wards.contribute(wards.members().get(0), "--dry-run").ok().out())
        .contains(
            "What the lead, a, will learn",
            "11 to 20 rows",
            "no sample, and no total",
            "no total of this site by itself",
            "dry run");
    wards.contribute(wards.members().get(1), "--dry-run", "--report", report).ok();
    assertThat(report)
        .content()
        .contains("400 rows", "This site's rounded totals", "Real against synthetic", "a (lead)");
    assertThat(wards.shares()).allSatisfy(share -> assertThat(share).doesNotExist());
    assertThat(wards.members())
        .allSatisfy(member -> assertThat(Wards.events(member)).doesNotContain("contribute"));
  }

  @Test
  void aSecondRosterThatLacksOneSiteIsRefusedUnlessThatSiteRefusedTheFirst() {
    Consortium first = Wards.convene(folder, 300, 150, 2, 150, 40);
    List<Hospital> rest = first.sites().subList(0, 4);
    Hospital absent = first.sites().get(4);
    rest.subList(1, 4).forEach(member -> first.contribute(member).ok());
    Function<Hospital, Run> refuse =
        site ->
            site.run(
                "refuse",
                "--call",
                first.file("call"),
                "--lead",
                first.lead().card(),
                "--out",
                folder.resolve(site.name() + ".refusal"));

    Consortium second =
        first
            .next("second", rest)
            .plan(Wards.study(Wards.FORMULA).replace("study: ward", "study: other"));
    second.convene().ok();
    second
        .members()
        .forEach(
            member ->
                assertFails(
                    second.contribute(member, "--fix"), 3, "one-sum", "under another roster"));
    assertThat(Wards.events(rest.get(1))).endsWith("refusal");
    assertFails(refuse.apply(rest.get(1)), 3, "cannot take that back");
    assertFails(refuse.apply(first.lead()), 2, "This node leads call");

    refuse.apply(absent).ok();
    assertThat(Wards.events(absent)).endsWith("decline");
    assertFails(first.contribute(absent), 3, "that is final");
    Consortium third = first.next("third", rest).plan(Wards.study(Wards.FORMULA));
    third.convene("--refusal", folder.resolve("e.refusal")).ok();
    assertThat(third.contributeAll().combine("--fix").ok().out()).contains("602 rows from 4 sites");
  }

  @Test
  void aLooseBoundCanBeTightenedUnlessThatMovesAValue() {
    Consortium first = Wards.convene(folder, 500, 150, 190);
    String study = Wards.study(Wards.FORMULA);
    Consortium loose =
        first.next("loose", first.sites()).plan(study.replace("top: 6}", "top: 60}"));
    loose.convene().ok();
    assertFails(
        loose.contributeAll().combine("--fix"),
        3,
        "max-leverage",
        "tighter bounds",
        "cannot loosen one by itself");

    Hospital member = first.members().get(0);
    double secondLargest =
        Wards.slots(first.table(member)).stream()
            .mapToDouble(row -> row[4])
            .sorted()
            .toArray()[148];
    Consortium capping =
        first
            .next("capping", first.sites())
            .plan(study.replace("top: 6}", "top: " + Math.ceil(1e4 * secondLargest) / 1e4 + "}"));
    capping.convene().ok();
    assertFails(capping.contribute(member), 3, "one-sum", "could isolate someone");

    assertThat(first.contributeAll().combine("--fix").ok().out()).contains("840 rows from 3 sites");
  }

  @Test
  void aPublishedRosterIsFinalForItsLeadToo() {
    Consortium first = Wards.convene(folder, 150, 150, 150, 150).contributeAll();
    first.combine("--fix").ok();
    assertFails(
        first.next("fewer", first.sites().subList(0, 3)).plan(Wards.study(Wards.FORMULA)).convene(),
        2,
        "that roster is final");
  }

  @Test
  void aScatterThatHasLostASiteIsNotReleasedBesideTheFirst() {
    Consortium first = Wards.convene(folder, 1500, 1400, 120, 110, 30).contributeAll();
    first.combine("--fix").ok();
    assertThat(
            first.analyst().verify(first.handOver()).consortium().orElseThrow().strata().between())
        .get()
        .extracting(Strata.Between::sites)
        .isEqualTo(3);

    Consortium second =
        first
            .next("second", first.sites())
            .plan(Wards.study("died ~ age * sex + stage + marker * sex "));
    second.convene().ok();
    second.contributeAll().combine("--fix").ok();
    assertThat(
            second
                .analyst()
                .verify(second.handOver())
                .consortium()
                .orElseThrow()
                .strata()
                .between())
        .isEmpty();
  }

  @Test
  void aMemberThatLacksMostValuesOfAColumnIsWarnedAndGivesTheRest() {
    Consortium wards = Wards.convene(folder, 50, 50, 50);
    Hospital member = wards.members().get(0);
    List<String> lines = Wards.lines(50, 1);
    IntConsumer blankUpTo =
        last ->
            WholeFile.write(
                wards.table(member),
                IntStream.range(0, lines.size())
                    .mapToObj(
                        i ->
                            i >= 1 && i <= last
                                ? lines.get(i).replaceFirst(",(F|M),", ",,")
                                : lines.get(i))
                    .collect(Collectors.joining("\n", "", "\n")));
    blankUpTo.accept(42);
    Run run = wards.contribute(member, "--dry-run", "--fix").ok();
    assertThat(run.err()).contains("42 of 50 rows are dropped", "sex 42");
    assertThat(run.out()).contains("1 to 10 rows");
  }

  @Test
  void aRefusalOfAnotherCallOpensNothing() {
    Consortium first = Wards.convene(folder, 150, 150, 150, 150).contributeAll();
    Consortium unused = first.next("unused", first.sites()).plan(Wards.study(Wards.FORMULA));
    unused.convene().ok();
    first
        .sites()
        .get(3)
        .run(
            "refuse",
            "--call",
            unused.file("call"),
            "--lead",
            first.lead().card(),
            "--out",
            folder.resolve("d.refusal"))
        .ok();
    Consortium second =
        first.next("second", first.sites().subList(0, 3)).plan(Wards.study(Wards.FORMULA));
    second.convene("--refusal", folder.resolve("d.refusal")).ok();
    assertFails(second.contribute(second.members().get(0)), 3, "under another roster");
  }

  @Test
  void aMemberCannotThenReleaseAloneUnlessItSaidSo() {
    Consortium wards = Wards.convene(folder, 150, 400, 400, 150);
    List<Hospital> members = wards.members();
    wards.contribute(members.get(0)).ok();
    wards.contribute(members.get(1), "--also-alone").ok();
    Function<Hospital, Run> alone =
        site -> site.run("publish", wards.table(site), "--dataset", "own", "--fix");
    assertFails(alone.apply(members.get(0)), 3, "one-sum", "could be subtracted");
    Path fewer = folder.resolve("fewer.csv");
    WholeFile.write(fewer, String.join("\n", Wards.lines(370, 1)) + "\n");
    assertFails(
        members
            .get(0)
            .run("publish", fewer, "--plan", wards.file("plan"), "--dataset", "other", "--fix"),
        3,
        "one-sum");
    alone.apply(members.get(1)).ok();
  }

  @Test
  void theSumLessOneSiteMustBeLargeEnoughUnderTheStrictestPolicy(@TempDir Path other) {
    Consortium lopsided = Wards.convene(folder, 900, 20, 20).contributeAll();
    assertFails(lopsided.combine("--fix"), 3, "The sum less a may be of only 40 people");
    assertNothingPublished(lopsided);

    Consortium strict = Wards.convene(other, 150, 150, 150);
    strict.members().get(1).policy("min-rows: 500");
    assertFails(
        strict.contributeAll().combine("--fix"), 3, "450 complete rows, and 500 are needed");
  }

  @Test
  void anOldHomeGainsAnAgreementKeyAndKeepsItsFingerprint() throws IOException {
    StoredFormatsTest.copy("0.1", Files.createDirectory(folder.resolve("old")));
    Hospital old = new Hospital("site-a", folder.resolve("old/node"));
    String fingerprint = NodeCard.read(old.card()).fingerprint();
    Consortium made = Wards.convene(folder, 300, 200, 200);
    Consortium wards =
        made.next("old", List.of(made.lead(), made.sites().get(1), old))
            .plan(Wards.study(Wards.FORMULA));
    assertFails(wards.convene(), 2, "card of site-a has no agreement key", "gramshare-node card");

    assertThat(old.run("card").ok().out()).contains(fingerprint);
    assertThat(NodeCard.read(old.card()).fingerprint()).isEqualTo(fingerprint);
    old.run("revoke", "--analyst", "alice").ok();
    Files.write(wards.table(old), Wards.lines(200, 7));
    wards.convene().ok();
    wards.contributeAll().combine("--fix").ok();
    old.run("audit", "verify", "--checkpoint", folder.resolve("old/kept.checkpoint")).ok();
  }

  @Test
  void keysMayChangeInTheMiddleAndABackupRemembers() {
    Consortium wards = Wards.convene(folder, 300, 150, 150, 150);
    List<Hospital> members = wards.members();
    members.forEach(member -> wards.contribute(member).ok());
    wards.lead().run("rotate-key").ok();
    members.get(0).run("rotate-key").ok();
    wards.combine("--fix").ok();
    wards.analyst().run("verify", wards.handOver()).ok();

    members.get(0).run("backup", "--out", folder.resolve("backup")).ok();
    Hospital restored = new Hospital("b", folder.resolve("backup"));
    Consortium second =
        wards
            .next("second", List.of(wards.lead(), restored, members.get(1)))
            .plan(Wards.study(Wards.FORMULA).replace("study: ward", "study: other"));
    second.convene().ok();
    assertFails(second.contribute(restored), 3, "under another roster");
    members.get(1).run("rotate-key").ok();
    assertFails(second.contribute(members.get(1)), 2, "whose key is retired");
  }
}
