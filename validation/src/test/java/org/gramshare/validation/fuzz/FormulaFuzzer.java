package org.gramshare.validation.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.SiteData;
import org.gramshare.validation.harness.Researcher;

/** Jazzer's target for formulas and contrasts, from parsing through to a site's design. */
public final class FormulaFuzzer {
  private static final Release RELEASE =
      new Researcher("alice", Seeds.STORED.resolve("analyst"))
          .verify(Seeds.STORED.resolve("icu.gsr"));
  private static final SiteData SITE = new SiteData("site", RELEASE.moments(), RELEASE.sample());

  private FormulaFuzzer() {}

  public static void fuzzerTestOneInput(byte[] text) {
    read(new String(text, UTF_8));
  }

  /** The refusal's message, or empty if the text is a formula or a contrast. */
  static String read(String text) {
    try {
      if (text.contains("~")) {
        Design.of(Formula.parse(text), List.of(SITE)).at(SITE);
      } else {
        Formula.parseContrast(text);
      }
      return "";
    } catch (GramshareException e) {
      return e.getMessage();
    }
  }
}
