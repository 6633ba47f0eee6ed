package org.gramshare.validation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.gramshare.validation.Failures.assertFails;

import com.google.gson.JsonParser;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.stub.ClientCalls;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.shared.identity.PinnedTrust;
import org.gramshare.shared.signing.Nonces;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.v1.CustodianGrpc;
import org.gramshare.v1.FetchRequest;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Over real sockets: who gets data, and what takes effect on a running node. */
class AccessTest {
  private static final FetchRequest REQUEST =
      FetchRequest.newBuilder()
          .setDataset("icu")
          .setStudy(Hospital.STUDY)
          .setNonce(Nonces.fresh())
          .build();

  private final List<ManagedChannel> channels = new ArrayList<>();
  private Ward ward;
  private Ward.Serving node;

  @BeforeEach
  void serve(@TempDir Path folder) {
    ward = Ward.create(folder, 600);
    node = ward.serve();
  }

  @AfterEach
  void stop() {
    channels.forEach(ManagedChannel::shutdownNow);
    node.close();
  }

  private ManagedChannel open(NettyChannelBuilder builder) {
    channels.add(builder.build());
    return channels.get(channels.size() - 1);
  }

  private ManagedChannel channel(Optional<Researcher> who) throws SSLException {
    SslContextBuilder tls =
        GrpcSslContexts.forClient().trustManager(new PinnedTrust(certificate -> true));
    who.ifPresent(
        own ->
            tls.keyManager(
                Identity.read(own.home(), Passphrase.fromEnvironment(Identity.PASSPHRASE_VARIABLE))
                    .key()
                    .keyManagers()));
    return open(
        NettyChannelBuilder.forAddress("127.0.0.1", node.server().port()).sslContext(tls.build()));
  }

  private static Status.Code failure(ManagedChannel channel, FetchRequest request) {
    return catchThrowableOfType(
            StatusRuntimeException.class,
            () -> CustodianGrpc.newBlockingStub(channel).fetch(request).next())
        .getStatus()
        .getCode();
  }

  @Test
  void idleConnectionsAreDroppedAndKeepNoAnalystOut() throws IOException {
    List<Socket> idle = new ArrayList<>();
    try {
      while (idle.size() < 1_000) {
        idle.add(new Socket(InetAddress.getLoopbackAddress(), node.server().port()));
      }
      ward.alice().fetch(ward.hospital(), "icu", ward.file()).ok();

      // Well before any handshake would time out.
      idle.get(700).setSoTimeout(1_000);
      assertThat(idle.get(700).getInputStream().read()).isEqualTo(-1);
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  @Test
  void strangersGetNoDataAndLeaveNothingInTheLog() throws SSLException {
    Researcher stranger = Researcher.create(ward.folder().resolve("elsewhere"), "alice");
    List<String> before = ward.log();

    for (ManagedChannel channel :
        List.of(
            channel(Optional.empty()),
            channel(Optional.of(stranger)),
            open(
                NettyChannelBuilder.forAddress("127.0.0.1", node.server().port())
                    .usePlaintext()))) {
      assertThat(failure(channel, REQUEST)).isIn(Status.Code.UNAVAILABLE, Status.Code.UNKNOWN);
    }
    stranger.trust(ward.hospital(), node.server().port());
    assertFails(
        stranger.fetch(ward.hospital(), "icu", ward.file()),
        3,
        "does not know your card",
        "card.json");
    assertThat(ward.log()).isEqualTo(before);
    assertThat(ward.file()).doesNotExist();
    assertThat(
            CustodianGrpc.newBlockingStub(channel(Optional.of(ward.alice())))
                .fetch(REQUEST)
                .next()
                .hasHeader())
        .isTrue();
  }

  @Test
  void aDatasetWithNoGrantLooksLikeOneThatDoesNotExist() {
    ward.publish("hidden", 2, 500);
    Run hidden = ward.alice().fetch(ward.hospital(), "hidden", ward.file());

    assertFails(hidden, 3, "no grant", "Ask the steward");
    assertThat(hidden.err().replace("hidden", "absent"))
        .isEqualTo(ward.alice().fetch(ward.hospital(), "absent", ward.file()).err());
    assertThat(ward.alice().run("datasets").ok().out()).contains("icu").doesNotContain("hidden");
    assertFails(
        ward.alice()
            .run(
                "fetch",
                "--node",
                "site-a",
                "--dataset",
                "icu",
                "--study",
                "other",
                "--out",
                ward.file()),
        3,
        "no grant");
    assertThat(ward.log("--event", "refusal", "--analyst", "alice")).hasSize(3);
    assertThat(ward.folder()).isDirectoryNotContaining("glob:**.{gsr,part}");
  }

  @Test
  void theStewardsChangesTakeEffectAtOnceAndAreLogged() {
    ward.fetch().ok();
    ward.hospital().run("revoke", "--analyst", "alice").ok();
    assertFails(ward.fetch(), 3, "no grant");
    ward.hospital().grant(ward.alice(), "icu");
    ward.hospital().run("withdraw", "--dataset", "icu").ok();
    assertFails(ward.fetch(), 3, "withdrawn");
    ward.publish("icu", 1, 900);
    assertThat(ward.fetch().ok().out()).contains("version 2");
    ward.hospital().policy("min-rows: 1000");
    assertFails(ward.fetch(), 3, "no longer meets the privacy policy");

    assertThat(ward.hospital().run("list").ok().out())
        .contains("withdrawn", "not served: breaks min-rows");
    assertThat(ward.log().stream().map(line -> line.split(",", -1)[2]).collect(joining(" ")))
        .isEqualTo(
            "key_change policy_change publish grant fetch revoke refusal grant withdraw refusal publish fetch policy_change refusal");
    assertThat(
            JsonParser.parseString(
                    ward.hospital().run("audit", "list", "--format", "json").ok().out())
                .getAsJsonArray())
        .hasSize(14);
  }

  @Test
  void aGrantEndsAfterItsLastDay() {
    LocalDate last = LocalDate.now(ZoneOffset.UTC).plusDays(3);
    ward.hospital()
        .run(
            "grant",
            "--analyst",
            ward.alice().card(),
            "--study",
            Hospital.STUDY,
            "--dataset",
            "icu",
            "--expires",
            last)
        .ok();
    Consumer<Instant> exportAt =
        time -> {
          try (Custodian later =
              new Custodian(
                  ward.hospital().home(),
                  Passphrase.fromEnvironment(NodeHome.PASSPHRASE_VARIABLE),
                  Clock.fixed(time, ZoneOffset.UTC))) {
            later.deliveries(later.grants()).export("alice", Hospital.STUDY, "icu", ward.file());
          }
        };
    Instant midnight = last.plusDays(1).atStartOfDay().toInstant(ZoneOffset.UTC);

    exportAt.accept(midnight.minusSeconds(1));
    assertThatThrownBy(() -> exportAt.accept(midnight)).hasMessageContaining("expired");
  }

  @Test
  void aWrongPinABusyPortAndADeadNodeAreNamed() throws InterruptedException {
    Hospital other = Hospital.create(ward.folder(), "site-b");
    ward.alice().trust(other, node.server().port());

    assertFails(
        ward.alice().fetch(other, "icu", ward.file()), 4, "is not the site-b that you pinned");
    assertFails(
        ward.alice()
            .run(
                "fetch",
                "--node",
                "site-c",
                "--dataset",
                "icu",
                "--study",
                "s",
                "--out",
                ward.file()),
        4,
        "gramshare trust");
    assertFails(
        other.run("serve", "--port", node.server().port()), 2, "Cannot listen", "another --port");
    Ward.Serving gone = ward.serve();
    int port = gone.server().port();
    gone.close();
    awaitClosed(port);
    assertFails(ward.fetch(), 5, "Cannot reach site-a at 127.0.0.1", "(Connection refused)");
  }

  /** A listening socket closes a moment after its server, when its thread next wakes. */
  private static void awaitClosed(int port) throws InterruptedException {
    for (int tries = 0; tries < 500; tries++) {
      try {
        new Socket(InetAddress.getLoopbackAddress(), port).close();
      } catch (IOException refused) {
        return;
      }
      Thread.sleep(10);
    }
  }

  @Test
  void healthReflectionMetricsAndTheRequestLimit() throws Exception {
    ManagedChannel channel = channel(Optional.of(ward.alice()));
    ward.fetch().ok();

    assertThat(
            HealthGrpc.newBlockingStub(channel)
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus())
        .isEqualTo(HealthCheckResponse.ServingStatus.SERVING);
    assertThat(
            ClientCalls.blockingServerStreamingCall(
                    channel,
                    ServerReflectionGrpc.getServerReflectionInfoMethod(),
                    CallOptions.DEFAULT,
                    ServerReflectionRequest.newBuilder().setListServices("").build())
                .next()
                .toString())
        .contains("gramshare.v1.Custodian");
    assertThat(failure(channel, REQUEST.toBuilder().setStudy("s".repeat(5_000)).build()))
        .isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
    assertThat(failure(channel, REQUEST.toBuilder().clearNonce().build()))
        .isEqualTo(Status.Code.INVALID_ARGUMENT);
    try (InputStream metrics =
        URI.create("http://127.0.0.1:" + node.server().serveMetrics(0) + "/metrics")
            .toURL()
            .openStream()) {
      assertThat(new String(metrics.readAllBytes(), UTF_8))
          .contains(
              "gramshare_calls_seconds_count{method=\"gramshare.v1.Custodian/Fetch\",status=\"OK\"} 1")
          .doesNotContain("alice");
    }
  }
}
