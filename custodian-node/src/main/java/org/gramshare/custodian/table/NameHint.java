package org.gramshare.custodian.table;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** What a column's name suggests. It decides nothing without the values: see {@link Typing}. */
enum NameHint {
  /** {@code patient_nbr}, {@code MRN}. */
  PERSON,
  /** {@code id}, {@code case_no}: it identifies something, perhaps a person. */
  ANY_ID,
  /** {@code encounter_id}. Rows that share one also share a person. */
  EVENT,
  /** {@code HOSPNUM}, {@code ward_id}: something that different people share. */
  GROUP,
  /** {@code surname}, {@code zip}: it helps to find a person, but two people can share it. */
  CONTACT,
  DATE,
  CODE,
  /** {@code cost}, {@code platelets}: long numbers are usual. */
  MEASURE,
  NONE;

  private static final String ID =
      "(id|ids|identifier|uid|guid|uuid|key|no|nr|nbr|num|number|numero|nummer|ref|sk)";
  private static final String PEOPLE =
      "(patient|pat|pt|person|pers|per|subject|subj|participant|ppt|member|client|individual|indiv|respondent"
          + "|enrollee|beneficiary|bene|resident|child|infant|baby|donor|recipient|paciente|patienten|paziente"
          + "|nhs|chi|medicalrecord|medrec|chart|socialsecurity|national|medicare|medicaid|insurance)";
  private static final String EVENTS =
      "(encounter|enc|visit|stay|icustay|admission|adm|hadm|episode|spell|claim|account|acct|row|seq|serial"
          + "|sample|specimen|accession|order|event|obs)";
  private static final String GROUPS =
      "(hospital|hosp|site|centre|center|clinic|facility|practice|provider|physician|doctor|surgeon|nurse|ward|unit"
          + "|dept|department|room|bed|country|cntry|region|county|state|district|school|family|fam|household|hh"
          + "|cluster|batch|team|payer|plan|group|arm|type|source|disposition|category|concept|location|inst|institution)";
  private static final String DAYS =
      "(date|datum|fecha|dob|dod|dt|dtc|dtm|dttm|datetime|timestamp|birthday)";

  /**
   * Each pattern reads the name's words, in lower case with single spaces. The first match wins.
   */
  private static final List<Map.Entry<NameHint, Pattern>> PATTERNS =
      List.of(
          rule(
              PERSON,
              "(.* )?(mrn|ssn|empi|mpi|nhs|pid|usubjid|eid|seqn|personnummer|pseudonym)( .*)?"),
          rule(PERSON, "(.* )?PEOPLE ?(ID|code|hash)( \\d+| hash(ed)?| anon)?|ID ?(de )?PEOPLE"),
          rule(PERSON, "patient|person|subject|subj|participant|paciente"),
          rule(
              CONTACT,
              "(.* )?(surname|forename|initials|(first|last|given|family|full|maiden|middle|PEOPLE) ?name|e ?mail"
                  + "|(tele)?phone|mobile|fax|address|street|zip|(zip|post|postal) ?code|plz|passport|latitude|longitude)"
                  + "( ID| \\d)?|name"),
          rule(EVENT, "(.* )?EVENTS ?ID|ID ?EVENTS|account|acct|csn|row|index|rownames|unnamed 0"),
          rule(GROUP, "(.* )?GROUPS ?ID|ID ?GROUPS|npi"),
          rule(
              ANY_ID,
              "(.* )?(id|identifier|uid|guid|uuid|nbr)( \\d)?|id [a-z]+|(.* )?(case|record|rec|study|trial|reg|registry|rand) ?ID"),
          rule(DATE, "(?!.*\\b(age|since|from|to|after|before)\\b)(.* )?DAYS( .*)?"),
          rule(MEASURE, "(.* )?(age|days|weeks|months|years|hours|minutes|since|duration)( .*)?"),
          rule(
              DATE,
              ".*(date|dttm)( \\d+)?|[a-z]{3,}(dt|dtc|dtm|dat)|(.* )?(birth|born)|(admit|disch|death|chart)time"),
          rule(
              CODE,
              ".*code( \\d+)?|.* cd|(icd|drg|cpt|dx|diag|snomed|loinc|opcs|atc)( (\\d+|cm|o))*"),
          rule(
              MEASURE,
              "(.* )?(.*costs?|(?!discharge).*charges?|.*income|price|amount|paid|payment|salary|wage|spend(ing)?|.*expend.*|fee|total|(?!account).*count"
                  + "|platelets?|plt|wbc|rbc|load|copies|titre|titer|hcg|population|volume|area|steps|dose|weight|height"
                  + "|distance|seconds|usd|eur|gbp)( .*)?"));

  private static Map.Entry<NameHint, Pattern> rule(NameHint hint, String pattern) {
    return Map.entry(
        hint,
        Pattern.compile(
            pattern
                .replace("PEOPLE", PEOPLE)
                .replace("EVENTS", EVENTS)
                .replace("GROUPS", GROUPS)
                .replace("DAYS", DAYS)
                .replace("ID", ID)));
  }

  static NameHint of(String name) {
    String words =
        name.substring(0, Math.min(name.length(), 100))
            .replace("#", " no ")
            .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})", " ")
            .replaceAll("[^\\p{L}\\d]+", " ")
            .strip()
            .toLowerCase(Locale.ROOT);
    return PATTERNS.stream()
        .filter(rule -> rule.getValue().matcher(words).matches())
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(NONE);
  }

  /** Whether rows that share a value may be taken for one person's. */
  boolean namesPeople() {
    return this == PERSON || this == ANY_ID || this == EVENT;
  }
}
