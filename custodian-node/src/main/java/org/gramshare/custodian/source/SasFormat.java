package org.gramshare.custodian.source;

import com.epam.parso.ColumnFormat;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a SAS format shows a number to be. SAS stores days, or seconds, since 1960. */
enum SasFormat {
  DATETIME(
      "DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WEEKV|WKDATX|YEAR|YYQC)|NLDATM.*"
          + "|(B|E|IS|ND)8601(DN|DT|DX|DZ|LX)|[A-Z]{3}DFDT|JDATEYTW?|JNENGOTW?"),
  DATE(
      "DATE|DAY|DOWNAME|(DDMMYY|MMDDYY|X?YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|YYQZ|JULDAY|JULIAN|PDJUL[GI]"
          + "|MONNAME|MONTH|MONYY|YYMON|QTRR?|YEAR|WEEK(DATE|DATX|DAY)|(YY)?WEEK[UVW]|WORDDAT[EX]"
          + "|J?NENGOW?|MINGUO|HDATE|HEBDATE|(NL|J)DATE.*|(B|E|IS|ND)8601DA"
          + "|[A-Z]{3}DF(DD|DE|DN|DWN|MN|MY|WDX|WKX)"),
  /** These show the time of day of a time or of a datetime. */
  CLOCK("TOD|TIMEAMPM|NLTIM(E|AP)"),
  TIME("TIME|HHMM|MMSS|HOUR|JTIME.*|(B|E|IS|ND)8601(LZ|TM|TX|TZ)"),
  ZERO_PADDED("Z"),
  NUMBER(".*");

  private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);

  private final Pattern names;

  SasFormat(String names) {
    this.names = Pattern.compile("(" + names + ")[\\d.]*", Pattern.DOTALL);
  }

  static SasFormat of(ColumnFormat format) {
    String name = format.getName().strip().toUpperCase(Locale.ROOT);
    for (SasFormat kind : values()) {
      if (kind.names.matcher(name).matches()) {
        return kind;
      }
    }
    return NUMBER;
  }

  /** The value as text, or "" if it is only a number. */
  String text(double value, int width) {
    return switch (this) {
      case DATETIME -> IsoText.moment(EPOCH, value);
      case DATE -> EPOCH.plusDays((long) Math.floor(value)).toString();
      case CLOCK ->
          (value < 0 || value > IsoText.SECONDS_A_DAY ? DATETIME : TIME).text(value, width);
      case TIME -> IsoText.time(value);
      case ZERO_PADDED -> Grid.zeroPadded(value, width);
      case NUMBER -> "";
    };
  }
}
