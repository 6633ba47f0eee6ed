package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.validation.Failures.assertFails;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.validation.harness.Consortium;
import org.gramshare.validation.harness.Hospital;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A sum is refused if subtracting what else is known could leave one site or one person. */
class ConsortiumSubtractionTest {
  @TempDir Path folder;

  @Test
  void aMemberOfThreeMayNotAlsoReleaseAlone() {
    Consortium wards = Wards.convene(folder, 150, 400, 150);
    Hospital member = wards.members().get(0);

    assertFails(
        wards.contribute(member, "--also-alone"), 3, "one-sum", "a roster of three would hide");
    assertThat(wards.share(member)).doesNotExist();
  }

  @Test
  void oneSiteMayNotBeAllThatIsHidden() {
    Consortium wards = Wards.convene(folder, 400, 150, 150, 150);
    wards.members().forEach(member -> wards.contribute(member, "--also-alone").ok());

    assertFails(wards.combine("--fix"), 3, "one-sum", "Every member but a releases");
    assertThat(Wards.events(wards.lead())).doesNotContain("publish");
  }

  @Test
  void aFurtherReleaseOfASumKeepsEveryColumnAndMerge() {
    Consortium first = Wards.convene(folder, 500, 300, 150).contributeAll();
    first.combine("--fix").ok();
    Consortium second =
        first
            .next("second", first.sites())
            .plan(
                Wards.study(Wards.FORMULA + " + age:sex")
                    + "  - {name: short, formula: 'died ~ age * sex + stage', family: binomial}\n");
    second.convene().ok();

    assertFails(
        second
            .contributeAll()
            .combine("--spec", Wards.spec(second, "{column: marker, release: false}")),
        3,
        "min-change",
        "must keep stage, marker with the same levels");
  }

  @Test
  void aNumberThatRepeatsAnotherButForOnePersonIsRefused() {
    Consortium wards = Wards.convene(folder, 500, 300, 150);
    for (Hospital site : wards.sites()) {
      List<String> lines = JsonFile.text(wards.table(site)).lines().skip(1).toList();
      WholeFile.write(
          wards.table(site),
          lines.stream()
              .map(
                  line -> {
                    double age = Double.parseDouble(line.substring(0, line.indexOf(',')));
                    boolean odd = site.equals(wards.lead()) && line.equals(lines.get(0));
                    return line + "," + (age + (odd ? 1e-4 : 0));
                  })
              .collect(Collectors.joining("\n", "age,sex,stage,marker,died,years\n", "\n")));
    }
    Consortium twice =
        wards
            .next("twice", wards.sites())
            .plan(
                Wards.study(Wards.FORMULA + " + years")
                    .replace("    sex:", "    years: {bottom: 18, top: 105}\n    sex:"));
    twice.convene().ok();

    assertFails(
        twice.contributeAll().combine("--fix"),
        3,
        "max-leverage",
        "'years' follows from other columns");
  }
}
