package org.gramshare.custodian.store;

import com.google.protobuf.ByteString;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import org.gramshare.shared.log.TreeHash;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.LogEntry;
import org.gramshare.v1.LogHead;

/** The log's tables: its entries, the hashes of its complete subtrees, and its signed head. */
final class AuditLog implements MerkleTree {

  /** Entries held at a time, so that a log of any length is read in little memory. */
  private static final int PAGE = 4096;

  private final Database database;

  /** An entry as stored. Nothing has vouched for it yet. */
  record Row(long index, boolean isChange, ByteString bytes) {
    LogEntry parse() {
      return Database.parse(LogEntry.parser(), bytes, "Log entry " + index);
    }
  }

  AuditLog(Database database) {
    this.database = database;
  }

  /** Whether an event changes what the node does from then on. */
  static boolean isChange(LogEntry.Event event) {
    return event != LogEntry.Event.FETCH
        && event != LogEntry.Event.EXPORT
        && event != LogEntry.Event.REFUSAL;
  }

  Envelope head() {
    String what = "The log's head";
    return Database.parse(
        Envelope.parser(), database.blob(what, "SELECT envelope FROM head"), what);
  }

  /** Adds an entry and the subtrees that it completes. */
  void add(LogEntry entry) {
    ByteString bytes = entry.toByteString();
    long index = entry.getIndex();
    database.update(
        "INSERT INTO entries VALUES (?, ?, ?)", index, isChange(entry.getEvent()) ? 1 : 0, bytes);
    ByteString hash = TreeHash.leaf(bytes);
    for (int level = 0; ; level++, index >>= 1) {
      database.update("INSERT INTO subtrees VALUES (?, ?)", subtreeId(level, index), hash);
      if ((index & 1) == 0) {
        return;
      }
      hash = TreeHash.node(completeSubtree(level, index - 1), hash);
    }
  }

  /** Signs the log as it now stands. */
  LogHead seal(long size, long changes, SigningKey key) {
    LogHead head =
        LogHead.newBuilder().setSize(size).setRoot(root(size)).setChanges(changes).build();
    database.update(
        "REPLACE INTO head VALUES (0, ?)", Dsse.HEAD.sign(head.toByteString(), key).toByteString());
    return head;
  }

  List<Row> changesFrom(long index) {
    return database.query(
        "SELECT * FROM entries WHERE is_change = 1 AND id >= ? ORDER BY id", AuditLog::row, index);
  }

  void forEach(Consumer<Row> action) {
    List<Row> page = pageAfter(Long.MIN_VALUE);
    while (!page.isEmpty()) {
      page.forEach(action);
      page = pageAfter(page.get(page.size() - 1).index());
    }
  }

  @Override
  public ByteString completeSubtree(int level, long index) {
    return database.blob(
        "A hash of the log", "SELECT hash FROM subtrees WHERE id = ?", subtreeId(level, index));
  }

  /** Orders subtrees by their last leaf, so that the table only grows at its end. */
  private static long subtreeId(int level, long index) {
    return ((((index + 1) << level) - 1) << 6) | level;
  }

  private List<Row> pageAfter(long index) {
    return database.query(
        "SELECT * FROM entries WHERE id > ? ORDER BY id LIMIT " + PAGE, AuditLog::row, index);
  }

  private static Row row(ResultSet row) throws SQLException {
    return new Row(row.getLong(1), row.getLong(2) != 0, Database.bytes(row, 3));
  }
}
