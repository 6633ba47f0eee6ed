package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.validation.Failures.assertFails;

import io.grpc.Server;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.custodian.store.SigningKey;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.GsrFile;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.v1.CustodianGrpc;
import org.gramshare.v1.FetchRequest;
import org.gramshare.v1.ReleasePart;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a node, or someone with its files, cannot get away with. */
class DishonestNodeTest {
  @TempDir Path folder;

  private static Run fetchFrom(Ward ward) {
    try (Ward.Serving unused = ward.serve()) {
      return ward.fetch();
    }
  }

  @Test
  void aLogThatWasRolledBackOrForked() {
    Ward ward = Ward.create(folder, 400);
    Ward restored =
        new Ward(folder, new Hospital("site-a", folder.resolve("backup")), ward.alice());
    Path kept = folder.resolve("kept.checkpoint");
    try (Ward.Serving unused = ward.serve()) {
      ward.hospital().run("backup", "--out", restored.hospital().home()).ok();
      IntStream.range(0, 3).forEach(i -> ward.fetch().ok());
    }
    ward.hospital().run("audit", "checkpoint", "--out", kept).ok();
    assertThat(ward.hospital().run("audit", "verify", "--checkpoint", kept).ok().out())
        .contains("It continues");

    try (Ward.Serving unused = restored.serve()) {
      // Each attempt adds an entry, so the restored log is first shorter, then as long, then
      // longer.
      for (int attempt = 0; attempt < 5; attempt++) {
        assertFails(restored.fetch(), 4, "rolled back or forked", "--forget-log");
        assertFails(
            restored.hospital().run("audit", "verify", "--checkpoint", kept),
            4,
            "rolled back or forked");
      }
      assertFails(ward.alice().run("datasets"), 4, "rolled back or forked");
      ward.alice().run("trust", restored.hospital().card(), "--forget-log").ok();
      restored.fetch().ok();
    }
  }

  @Test
  void aReplayedReceipt() throws IOException {
    Ward ward = Ward.create(folder, 400);
    fetchFrom(ward).ok();
    List<ReleasePart> recorded = new ArrayList<>();
    GsrFile.read(new ByteArrayInputStream(Files.readAllBytes(ward.file())))
        .forEachRemaining(recorded::add);
    try (Custodian custodian = Custodian.open(ward.hospital().home())) {
      Server replaying =
          NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
              .sslContext(
                  GrpcSslContexts.configure(
                          SslContextBuilder.forServer(custodian.keys().transport().keyManagers()))
                      .build())
              .addService(
                  new CustodianGrpc.CustodianImplBase() {
                    @Override
                    public void fetch(FetchRequest request, StreamObserver<ReleasePart> response) {
                      recorded.forEach(response::onNext);
                      response.onCompleted();
                    }
                  })
              .build()
              .start();
      ward.alice().trust(ward.hospital(), replaying.getPort());
      Run replay = ward.fetch();
      replaying.shutdownNow();

      assertFails(replay, 4, "may be a replay");
      ward.alice().run("verify", ward.file()).ok();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE entries SET entry = CAST(replace(entry, 'alice', 'carol') AS BLOB) WHERE id = 4",
        "UPDATE entries SET entry = CAST(replace(entry, 'trial', 'other') AS BLOB) WHERE id = 3",
        "DELETE FROM entries WHERE id = 5",
        "UPDATE entries SET is_change = 0 WHERE id = 6",
        "DELETE FROM entries WHERE id = 6",
        "UPDATE subtrees SET hash = zeroblob(32) WHERE id = 0",
        "UPDATE chunks SET chunk = zeroblob(length(chunk))",
        "UPDATE releases SET findings = x''",
        "DELETE FROM head"
      })
  void anEditedDatabaseRow(String edit) throws SQLException {
    Ward ward = Ward.create(folder, 400);
    Object[] export = {
      "export",
      "--dataset",
      "icu",
      "--analyst",
      "alice",
      "--study",
      Hospital.STUDY,
      "--out",
      ward.file()
    };
    ward.hospital().run(export).ok();
    ward.hospital().run(export).ok();
    ward.hospital().run("revoke", "--analyst", "alice").ok();
    ward.hospital().run("audit", "verify").ok();
    try (Connection database =
            DriverManager.getConnection(
                "jdbc:sqlite:" + ward.hospital().home().resolve("node.db"));
        Statement statement = database.createStatement()) {
      assertThat(statement.executeUpdate(edit)).isEqualTo(1);
    }

    assertFails(
        ward.hospital().run("audit", "verify"), 4, "fails verification", "restore a backup");
    assertThat(ward.hospital().run(export).status()).as("the revocation still holds").isIn(3, 4);
  }

  @Test
  void rotationKeepsOldReleasesAndDistrustEndsThem() {
    Ward ward = Ward.create(folder, 400);
    Path old = folder.resolve("old.gsr");
    try (Ward.Serving unused = ward.serve()) {
      ward.alice().fetch(ward.hospital(), "icu", old).ok();
      ward.hospital().run("rotate-key").ok();
      ward.publish("icu", 1, 700);
      ward.fetch().ok();
    }
    String retired = ward.alice().verify(old).provenance().signingKey();
    assertThat(ward.alice().verify(ward.file()).provenance().signingKey()).isNotEqualTo(retired);

    ward.alice().run("distrust", retired).ok();
    assertFails(ward.alice().run("verify", old), 4, "a key that you distrust");
    assertFails(ward.alice().run("verify", ward.file()), 4, "Get its new card");
    ward.hospital().run("rotate-key", "--transport").ok();
    fetchFrom(ward).ok();
    assertThat(ward.log("--event", "key_change")).hasSize(3);
  }

  @Test
  void keysAreForTheirOwnerAndCanNeedAPassphrase() throws IOException {
    Path home = folder.resolve("locked");
    NodeCard card = Custodian.init(home, "locked", Passphrase.of("correct horse".toCharArray()));
    Path key = new NodeHome(home).signingKey(card);

    assertThat(key).content().contains("ENCRYPTED PRIVATE KEY");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
        .isEqualTo("rw-------");
    assertThat(SigningKey.read(key, Passphrase.of("correct horse".toCharArray())).verifyingKey())
        .isEqualTo(card.chain().current());
    assertThatThrownBy(() -> SigningKey.read(key, Passphrase.of("wrong".toCharArray())))
        .hasMessageContaining("passphrase does not open");
  }
}
