package org.gramshare.custodian.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
  /** By the units' definitions: a pound is 0.45359237 kg, an inch 2.54 cm, and so on. */
  @ParameterizedTest
  @CsvSource({
    "98.6, °F, °C, 37",
    "32, degrees F, Celsius, 0",
    "-40, ℃, degF, -40",
    "310.15, K, °C, 37",
    "100, lbs, kg, 45.359237",
    "70, in, cm, 177.8",
    "1.1, m, cm, 110",
    "18, months, yrs, 1.5",
    "730.5, days, years, 2",
    "36, h, d, 1.5",
    "13.1, g/dL, g/l, 131",
    "90, µmol/l, mmol/L, 0.09",
    "0.7, mM, umol/L, 700",
    "250000, /mm³, ×10⁹/L, 250",
    "7.2, K/uL, cells/μL, 7200"
  })
  void convertsWithNoDust(double value, String from, String to, double expected) {
    assertThat(Units.conversion(from, to).orElseThrow().apply(value)).isEqualTo(expected);
  }

  @Test
  void aResultThatIsNoShortDecimalIsNotRounded() {
    assertThat(Units.conversion("kPa", "mm Hg").orElseThrow().apply(16))
        .isCloseTo(16_000 / 133.322387415, withinPercentage(1e-13));
    assertThat(new Conversion(3, 0).apply(0.1)).isEqualTo(0.3);
  }

  @ParameterizedTest
  @CsvSource({
    "yrs, Years, true",
    "g/L, mg/mL, true",
    "10^9/L, 10^3/uL, true",
    "U/L, u/l, true",
    "mM, mm, false",
    "U/L, ukat/L, false",
    "mEq/L, mmol/L, false",
    "kg, lb, false"
  })
  void knowsWhichSpellingsAreOneUnit(String one, String other, boolean same) {
    assertThat(Units.same(one, other)).isEqualTo(same);
  }

  @Test
  void massAndMolesDoNotConvert() {
    assertThat(Units.conversion("mg/dL", "mmol/L")).isEmpty();
    assertThat(Units.whyNot("mg/dL", "mmol/L")).contains("substance");
  }

  @ParameterizedTest
  @CsvSource({
    "sbp_kpa, kPa",
    "sbp_mm_hg, mmHg",
    "sbpMmHg, mmHg",
    "Weight (lb), lb",
    "Weight in kg at admission, kg",
    "Creatinine [µmol/l], umol/L",
    "glucose_mg_dl, mg/dL",
    "creat_umoll, umol/L",
    "Platelets (10^9/L), 10^9/L",
    "temp_f, °F",
    "height_in, in",
    "ageMonths, months",
    "hep_c, ''",
    "sex_f, ''",
    "sbp_min, ''",
    "hr, ''",
    "dead_14_days, ''",
    "dose_mg_kg, ''",
    "bmi_kg_m2, ''",
    "BMI (kg/m2), ''",
    "Drug(s), ''"
  })
  void findsTheUnitThatANameMentions(String name, String unit) {
    assertThat(Units.mentionedIn(name).orElse("")).isEqualTo(unit);
  }
}
