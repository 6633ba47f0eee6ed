package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.stream.IntStream;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.v1.ChangeMessage;
import org.gramshare.v1.ManifestMessage;

/** A spec's changes to and from their messages. */
final class ChangeCodec {
  private static final ChangeMessage.Done DONE = ChangeMessage.Done.getDefaultInstance();

  private ChangeCodec() {}

  /** Writes each change twice: as data, and as a sentence for readers that do not know it. */
  static void encode(Changes changes, ManifestMessage.Builder manifest) {
    changes
        .all()
        .forEach(change -> manifest.addChanges(change.sentence()).addTypedChanges(encode(change)));
  }

  private static ChangeMessage encode(Change change) {
    ChangeMessage.Builder message = ChangeMessage.newBuilder().setColumn(change.column());
    if (change instanceof Change.BottomCoded bottom) {
      message.setBottomCoded(bottom.bound());
    } else if (change instanceof Change.TopCoded top) {
      message.setTopCoded(top.bound());
    } else if (change instanceof Change.Filled filled) {
      message.setFilled(filled.value());
    } else if (change instanceof Change.Imputed imputed) {
      message.setImputed(imputed.share());
    } else if (change instanceof Change.Recoded recoded) {
      message.getRecodedBuilder().addAllValues(recoded.values());
    } else if (change instanceof Change.MissingCodesRead) {
      message.setMissingCodesRead(DONE);
    } else if (change instanceof Change.MissingAsLevel missing) {
      message.setMissingAsLevel(missing.level());
    } else if (change instanceof Change.Merged merged) {
      message.setMerged(merged.level()).addAllMembers(merged.members());
    } else if (change instanceof Change.Converted converted) {
      message.getConvertedBuilder().setScale(converted.scale()).setShift(converted.shift());
    } else if (change instanceof Change.ComputedFromDates) {
      message.setComputedFromDates(DONE);
    } else if (change instanceof Change.RowsSelected) {
      message.setRowsSelected(DONE);
    } else if (change instanceof Change.OneRowKept kept) {
      return (kept.first() ? message.setFirstRowKept(DONE) : message.setLastRowKept(DONE)).build();
    } else if (change instanceof Change.IncompleteRowsDropped) {
      message.setIncompleteRowsDropped(DONE);
    }
    return message.build();
  }

  static Changes decode(ManifestMessage manifest) {
    if (manifest.getTypedChangesCount() == 0) {
      return Changes.ofStoredSentences(manifest.getChangesList());
    }
    if (manifest.getTypedChangesCount() != manifest.getChangesCount()) {
      throw INVALID_DATA.error("Its changes do not each have one sentence.");
    }
    return new Changes(
        IntStream.range(0, manifest.getChangesCount())
            .mapToObj(i -> decode(manifest.getTypedChanges(i), manifest.getChanges(i)))
            .toList());
  }

  private static Change decode(ChangeMessage message, String sentence) {
    String column = message.getColumn();
    return switch (message.getChangeCase()) {
      case BOTTOM_CODED -> new Change.BottomCoded(column, message.getBottomCoded());
      case TOP_CODED -> new Change.TopCoded(column, message.getTopCoded());
      case FILLED -> new Change.Filled(column, message.getFilled());
      case IMPUTED -> new Change.Imputed(column, message.getImputed());
      case RECODED -> new Change.Recoded(column, message.getRecoded().getValuesList());
      case MISSING_CODES_READ -> new Change.MissingCodesRead(column);
      case MISSING_AS_LEVEL -> new Change.MissingAsLevel(column, message.getMissingAsLevel());
      case MERGED -> new Change.Merged(column, message.getMerged(), message.getMembersList());
      case CONVERTED ->
          new Change.Converted(
              column, message.getConverted().getScale(), message.getConverted().getShift());
      case COMPUTED_FROM_DATES -> new Change.ComputedFromDates(column);
      case ROWS_SELECTED -> new Change.RowsSelected();
      case FIRST_ROW_KEPT -> new Change.OneRowKept(true);
      case LAST_ROW_KEPT -> new Change.OneRowKept(false);
      case INCOMPLETE_ROWS_DROPPED -> new Change.IncompleteRowsDropped();
      case CHANGE_NOT_SET -> new Change.Other(column, sentence);
    };
  }
}
