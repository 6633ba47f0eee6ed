package org.gramshare.custodian.source;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one row of a REDCap export holds of one form.
 *
 * @param event empty if the project has none
 * @param instance 0 unless the form or the event repeats
 * @param row the row's number in the export
 * @param cells a Double, a String or null for each of the form's columns
 */
record RedcapEntry(
    String record, String event, int instance, long row, List<@Nullable Object> cells) {}
