package org.gramshare.analyst.fetch;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.ACCESS_DENIED;
import static org.gramshare.shared.Reason.BUSY;
import static org.gramshare.shared.Reason.DAMAGED_RECORDS;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.REQUEST_REJECTED;
import static org.gramshare.shared.Reason.TIMED_OUT;
import static org.gramshare.shared.Reason.UNREACHABLE;

import io.grpc.ConnectivityState;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContextBuilder;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslProvider;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.net.ssl.SSLException;
import org.gramshare.analyst.trust.Address;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.identity.PinnedTrust;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.release.ReleaseLimits;
import org.gramshare.v1.CustodianGrpc;

/** A pinned TLS channel to one node, whose failures come out as sentences. */
final class NodeChannel implements AutoCloseable {
  private static final Duration CONNECTING = Duration.ofSeconds(20);

  private final NodeCard card;
  private final Route route;
  private final Identity identity;
  private final ManagedChannel channel;

  @SuppressWarnings("deprecation") // The only other way to give a resolver is a global registry.
  NodeChannel(NodeCard card, Address address, Identity identity) {
    this.card = card;
    this.route = Route.to(address);
    this.identity = identity;
    SslContextBuilder tls =
        GrpcSslContexts.configure(SslContextBuilder.forClient(), SslProvider.JDK)
            .protocols(TransportKey.PROTOCOL)
            .keyManager(identity.key().keyManagers())
            .trustManager(new PinnedTrust(card.certificate()::equals));
    try {
      this.channel =
          NettyChannelBuilder.forTarget("dns:///" + TransportKey.NODE_HOST_NAME)
              .nameResolverFactory(route.resolver())
              .sslContext(tls.build())
              .maxInboundMessageSize(ReleaseLimits.MAX_PART_BYTES)
              .disableServiceConfigLookUp()
              .build();
    } catch (SSLException e) {
      throw new IllegalStateException("Cannot set up TLS", e);
    }
  }

  /** Whether this channel is still the right one, and is not waiting out a failure. */
  boolean serves(NodeCard pinned, Address where) {
    return pinned.certificate().equals(card.certificate())
        && where.equals(route.node())
        && channel.getState(false) != ConnectivityState.TRANSIENT_FAILURE;
  }

  /** Runs calls under one deadline. A stream that the work abandons is cancelled. */
  <T> T call(Duration timeout, Function<CustodianGrpc.CustodianBlockingStub, T> work) {
    CustodianGrpc.CustodianBlockingStub stub =
        CustodianGrpc.newBlockingStub(channel)
            .withDeadlineAfter(timeout.toMillis(), TimeUnit.MILLISECONDS);
    awaitConnection(timeout.compareTo(CONNECTING) < 0 ? timeout : CONNECTING);
    try (Context.CancellableContext context = Context.current().withCancellation()) {
      Context previous = context.attach();
      try {
        return work.apply(stub);
      } finally {
        context.detach(previous);
      }
    } catch (StatusRuntimeException e) {
      throw explain(e.getStatus(), timeout).because(e);
    }
  }

  /**
   * A port that accepts and then says nothing should not use up a deadline meant for the transfer.
   */
  private void awaitConnection(Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    ConnectivityState state = channel.getState(true);
    try {
      while (state == ConnectivityState.IDLE || state == ConnectivityState.CONNECTING) {
        CountDownLatch changed = new CountDownLatch(1);
        channel.notifyWhenStateChanged(state, changed::countDown);
        if (!changed.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
          throw silent(patience);
        }
        state = channel.getState(true);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw UNREACHABLE.error("Interrupted while connecting to " + card.name() + ".").because(e);
    }
  }

  private GramshareException explain(Status status, Duration timeout) {
    String said =
        "%.400s".formatted(Objects.toString(status.getDescription(), status.getCode().name()));
    String node = card.name();
    boolean fromNode = status.getCause() == null;
    return switch (status.getCode()) {
      case PERMISSION_DENIED, UNAUTHENTICATED ->
          ACCESS_DENIED.error(node + " refuses: " + said).with("node", node);
      case INVALID_ARGUMENT ->
          REQUEST_REJECTED.error(node + " rejects the request: " + said).with("node", node);
      case DATA_LOSS ->
          DAMAGED_RECORDS
              .error(node + " will not serve: " + said + " Tell its steward.")
              .with("node", node);
      case DEADLINE_EXCEEDED -> silent(timeout);
      case RESOURCE_EXHAUSTED ->
          TransportWording.messageTooLarge(status)
              ? MALFORMED_RELEASE
                  .error(
                      "%s sent a part over the limit of %,d bytes. Tell its steward."
                          .formatted(node, ReleaseLimits.MAX_PART_BYTES))
                  .with("node", node)
              : BUSY.error(node + " is at a limit: " + said + " Try again later.")
                  .with("node", node);
      default ->
          Handshake.diagnose(card, route, identity)
              .orElseGet(
                  () ->
                      UNREACHABLE
                          .error(
                              "Cannot reach %s at %s (%s). Check the address, and ask its steward whether it is running."
                                  .formatted(
                                      node,
                                      route,
                                      fromNode
                                          ? said
                                          : TransportWording.rootCause(
                                              requireNonNull(status.getCause()))))
                          .with("node", node));
    };
  }

  private GramshareException silent(Duration waited) {
    return TIMED_OUT
        .error(
            "%s at %s did not answer within %d seconds. Check the address, or allow more time."
                .formatted(card.name(), route, waited.toSeconds()))
        .with("node", card.name());
  }

  /** Lets calls under way finish. */
  @Override
  public void close() {
    channel.shutdown();
  }
}
