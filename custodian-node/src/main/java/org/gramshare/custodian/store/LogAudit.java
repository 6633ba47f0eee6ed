package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.DAMAGED_RECORDS;

import com.google.protobuf.ByteString;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.log.TreeHash;
import org.gramshare.v1.LogEntry;

/** Recomputes the whole tree from the entries, and compares it with what is stored and signed. */
final class LogAudit {
  private final Database database;
  private final AuditLog log;
  private final Checkpoint signed;
  private final Deque<ByteString> unpaired = new ArrayDeque<>();
  private long size;

  LogAudit(Database database, Checkpoint signed) {
    this.database = database;
    this.log = new AuditLog(database);
    this.signed = signed;
  }

  /** The signed root follows from the stored subtrees, so matching all of them matches it too. */
  void run(Consumer<LogEntry> action) {
    log.forEach(row -> action.accept(check(row)));
    if (size != signed.size()) {
      throw DAMAGED_RECORDS.error(
          "The log has %d entries, and its head signs %d.".formatted(size, signed.size()));
    }
    if (database.count("subtrees") != 2 * size - Long.bitCount(size)) {
      throw DAMAGED_RECORDS.error("The log holds a hash of no entry.");
    }
  }

  private LogEntry check(AuditLog.Row row) {
    LogEntry entry = row.parse();
    if (row.index() != size
        || entry.getIndex() != size
        || row.isChange() != AuditLog.isChange(entry.getEvent())) {
      throw DAMAGED_RECORDS.error("Log entry " + size + " is missing or was altered.");
    }
    ByteString hash = TreeHash.leaf(row.bytes());
    for (int level = 0; ; level++) {
      if (!hash.equals(log.completeSubtree(level, size >> level))) {
        throw DAMAGED_RECORDS.error(
            "Log entry " + size + (level == 0 ? "" : ", or one before it,") + " was altered.");
      }
      if (((size >> level) & 1) == 0) {
        break;
      }
      hash = TreeHash.node(unpaired.pop(), hash);
    }
    unpaired.push(hash);
    size++;
    return entry;
  }
}
