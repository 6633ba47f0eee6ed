package org.gramshare.custodian.store;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.BUSY;
import static org.gramshare.shared.Reason.DAMAGED_RECORDS;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.NEWER_FORMAT;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import com.google.protobuf.UnsafeByteOperations;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.gramshare.shared.GramshareException;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/** One SQLite connection, which runs one transaction at a time. A commit is durable on return. */
final class Database implements AutoCloseable {
  private static final int SCHEMA_VERSION = 1;

  /**
   * A home moves to this version when it first takes part in a call or spends privacy budget. Older
   * versions can audit neither.
   */
  private static final int VERSION_WITH_CALLS = 2;

  private static final List<String> SCHEMA =
      List.of(
          "CREATE TABLE entries (id INTEGER PRIMARY KEY, is_change INTEGER NOT NULL, entry BLOB NOT NULL)",
          "CREATE INDEX changes ON entries (id) WHERE is_change = 1",
          "CREATE TABLE subtrees (id INTEGER PRIMARY KEY, hash BLOB NOT NULL)",
          "CREATE TABLE head (id INTEGER PRIMARY KEY CHECK (id = 0), envelope BLOB NOT NULL)",
          "CREATE TABLE releases (entry INTEGER PRIMARY KEY, findings BLOB NOT NULL, manifest BLOB NOT NULL)",
          "CREATE TABLE chunks (entry INTEGER NOT NULL, position INTEGER NOT NULL, chunk BLOB NOT NULL,"
              + " PRIMARY KEY (entry, position))",
          "PRAGMA user_version = " + SCHEMA_VERSION);

  private final Path file;
  private final boolean readOnly;
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  /**
   * First come, first served: a monitor would let some fetches wait many times as long as others.
   */
  private final Lock turns = new ReentrantLock(true);

  /** Turns a result row into a value. */
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private Database(Path file, boolean readOnly, Connection connection) {
    this.file = file;
    this.readOnly = readOnly;
    this.connection = connection;
  }

  private static Database connect(Path file, boolean create) {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    boolean readOnly = !create && !(Files.isWritable(file) && Files.isWritable(folder));
    NativeLibrary.load(folder);
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(readOnly);
    config.setBusyTimeout(60_000);
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.setGetGeneratedKeys(false);
    if (!create) {
      config.resetOpenMode(SQLiteOpenMode.CREATE);
    }
    try {
      String url =
          "jdbc:sqlite:" + file.toUri() + (readOnly && isAtRest(file) ? "?immutable=1" : "");
      return new Database(file, readOnly, config.createConnection(url));
    } catch (SQLException e) {
      throw failure(file, e);
    }
  }

  /**
   * Whether the file alone is the whole database, and nothing has it open. Only then may SQLite be
   * told to do without its two side files, which it cannot make in a read-only folder.
   */
  private static boolean isAtRest(Path file) {
    return new File(file + "-wal").length() == 0 && !new File(file + "-shm").exists();
  }

  static Database create(Path file) {
    Database database = connect(file, true);
    database.useWriteAheadLog();
    SCHEMA.forEach(database::update);
    return database;
  }

  /** Opens a database. One that cannot be written, such as a backup, can still be read. */
  static Database open(Path file) {
    Database database = connect(file, false);
    try {
      int version = database.version();
      if (version != SCHEMA_VERSION && version != VERSION_WITH_CALLS) {
        throw NEWER_FORMAT
            .error(
                "%s has schema version %d, and this Gramshare reads up to version %d. Upgrade it, or restore a backup."
                    .formatted(file, version, VERSION_WITH_CALLS))
            .with("file", file);
      }
      if (!database.readOnly) {
        database.useWriteAheadLog();
      }
      return database;
    } catch (GramshareException e) {
      database.close();
      throw e;
    }
  }

  private int version() {
    return query("PRAGMA user_version", row -> row.getInt(1)).get(0);
  }

  boolean holdsCalls() {
    return version() == VERSION_WITH_CALLS;
  }

  /** It is part of the transaction that logs the first call, or the first spending. */
  void upgrade() {
    if (!holdsCalls()) {
      update("CREATE TABLE contributions (entry INTEGER PRIMARY KEY, kept BLOB NOT NULL)");
      update("PRAGMA user_version = " + VERSION_WITH_CALLS);
    }
  }

  /** Lets the steward's commands and a running node share the file. */
  private void useWriteAheadLog() {
    query("PRAGMA journal_mode = WAL", row -> row.getString(1));
  }

  /** Runs work on one snapshot. If it writes, it holds the write lock from the start. */
  <T> T transaction(boolean writes, Supplier<T> work) {
    return inTurn(() -> transact(writes, work));
  }

  private <T> T inTurn(Supplier<T> work) {
    turns.lock();
    try {
      return work.get();
    } finally {
      turns.unlock();
    }
  }

  private <T> T transact(boolean writes, Supplier<T> work) {
    if (writes && readOnly) {
      throw FILE_ACCESS
          .error(
              file
                  + " is read-only, so it can only be listed and verified. Check its owner and permissions, or copy the home to a folder that you can write.")
          .with("file", file);
    }
    update(writes ? "BEGIN IMMEDIATE" : "BEGIN");
    try {
      T result = work.get();
      update("COMMIT");
      return result;
    } catch (RuntimeException | Error e) {
      try {
        update("ROLLBACK");
      } catch (GramshareException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
  }

  void update(String sql, Object... parameters) {
    inTurn(
        () -> {
          try {
            return prepare(sql, parameters).executeUpdate();
          } catch (SQLException e) {
            throw forget(sql, e);
          }
        });
  }

  <T> List<T> query(String sql, RowReader<T> reader, Object... parameters) {
    return inTurn(
        () -> {
          List<T> values = new ArrayList<>();
          try (ResultSet rows = prepare(sql, parameters).executeQuery()) {
            while (rows.next()) {
              values.add(reader.read(rows));
            }
            return values;
          } catch (SQLException e) {
            throw forget(sql, e);
          }
        });
  }

  /** The one blob that a query must find; {@code what} names it if it is gone. */
  ByteString blob(String what, String sql, Object... parameters) {
    return query(sql, row -> bytes(row, 1), parameters).stream()
        .findFirst()
        .orElseThrow(() -> DAMAGED_RECORDS.error(what + " is missing."));
  }

  long count(String table) {
    return query("SELECT count(*) FROM " + table, row -> row.getLong(1)).get(0);
  }

  static ByteString bytes(ResultSet row, int column) throws SQLException {
    byte[] bytes = row.getBytes(column);
    return bytes == null ? ByteString.EMPTY : UnsafeByteOperations.unsafeWrap(bytes);
  }

  static <T> T parse(Parser<T> parser, ByteString bytes, String what) {
    try {
      return parser.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw DAMAGED_RECORDS.error(what + " is malformed.").because(e);
    }
  }

  private PreparedStatement prepare(String sql, Object... parameters) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(
          i + 1, parameters[i] instanceof ByteString bytes ? bytes.toByteArray() : parameters[i]);
    }
    return statement;
  }

  /** The driver finalises a statement that fails, so it is prepared afresh next time. */
  private GramshareException forget(String sql, SQLException cause) {
    PreparedStatement failed = statements.remove(sql);
    try {
      if (failed != null) {
        failed.close();
      }
    } catch (SQLException e) {
      cause.addSuppressed(e);
    }
    return failure(file, cause);
  }

  private static GramshareException failure(Path file, SQLException cause) {
    GramshareException failure =
        switch (SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xff)) {
          case SQLITE_FULL, SQLITE_IOERR ->
              FILE_ACCESS
                  .error(
                      "Cannot write "
                          + file
                          + ": the disk is full or failing. Free some space, and try again.")
                  .with("file", file);
          case SQLITE_BUSY ->
              BUSY.error(file + " is locked by another program. Close it, and try again.")
                  .with("file", file);
          case SQLITE_CORRUPT, SQLITE_NOTADB ->
              DAMAGED_RECORDS.error(file + " is damaged. Restore a backup.").with("file", file);
          case SQLITE_CANTOPEN, SQLITE_READONLY ->
              FILE_ACCESS
                  .error(
                      "Cannot open "
                          + file
                          + " with its side files. Check their owner and permissions, or copy the whole home to a folder that you can write.")
                  .with("file", file);
          default ->
              FILE_ACCESS
                  .error("Cannot use " + file + ": " + cause.getMessage())
                  .with("file", file);
        };
    return failure.because(cause);
  }

  @Override
  public void close() {
    turns.lock();
    try {
      connection.close();
    } catch (SQLException e) {
      throw failure(file, e);
    } finally {
      turns.unlock();
    }
  }
}
