package org.gramshare.analyst.fetch;

import io.grpc.EquivalentAddressGroup;
import io.grpc.NameResolver;
import io.grpc.Status;
import io.grpc.StatusOr;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gramshare.analyst.trust.Address;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.text.SystemText;
import org.jspecify.annotations.Nullable;

/** The way to a node, direct or through a proxy. gRPC and {@link Handshake} take the same one. */
record Route(Address node, Optional<HttpProxy> proxy) {
  static Route to(Address node) {
    return new Route(node, HttpProxy.toReach(node, SystemText::variable));
  }

  /** A plain connection that leads to the node. */
  Socket connect(int patienceMillis) throws IOException {
    IOException failure = new IOException("Cannot connect to " + this);
    for (InetSocketAddress hop : firstHops()) {
      Socket socket = new Socket(Proxy.NO_PROXY);
      boolean connected = false;
      try {
        socket.setSoTimeout(patienceMillis);
        socket.connect(hop, patienceMillis);
        if (proxy.isPresent()) {
          proxy.get().openTunnel(socket, node);
        }
        connected = true;
        return socket;
      } catch (IOException e) {
        failure.addSuppressed(e);
      } finally {
        if (!connected) {
          socket.close();
        }
      }
    }
    throw failure;
  }

  /** Stands in for gRPC's own resolver, which refuses a name with an underscore. */
  NameResolver.Factory resolver() {
    return new NameResolver.Factory() {
      @Override
      public NameResolver newNameResolver(URI target, NameResolver.Args args) {
        return new Resolver(Route.this, args);
      }

      @Override
      public String getDefaultScheme() {
        return "dns";
      }
    };
  }

  private List<InetSocketAddress> firstHops() throws UnknownHostException {
    Address first = proxy.map(HttpProxy::address).orElse(node);
    return Arrays.stream(InetAddress.getAllByName(first.host()))
        .map(ip -> new InetSocketAddress(ip, first.port()))
        .toList();
  }

  private StatusOr<List<EquivalentAddressGroup>> resolve() {
    try {
      return StatusOr.fromValue(
          firstHops().stream()
              .map(hop -> proxy.<SocketAddress>map(via -> via.tunnel(hop, node)).orElse(hop))
              .map(EquivalentAddressGroup::new)
              .toList());
    } catch (UnknownHostException e) {
      return StatusOr.fromStatus(Status.UNAVAILABLE.withCause(e));
    }
  }

  @Override
  public String toString() {
    return node + proxy.map(via -> " through the proxy " + via.address()).orElse("");
  }

  /** gRPC calls it on one thread at a time, which must not wait for a look-up. */
  private static final class Resolver extends NameResolver {
    private final Route route;
    private final Args args;
    private @Nullable Listener2 listener;

    Resolver(Route route, Args args) {
      this.route = route;
      this.args = args;
    }

    @Override
    public String getServiceAuthority() {
      return TransportKey.NODE_HOST_NAME;
    }

    @Override
    public void start(Listener2 results) {
      listener = results;
      refresh();
    }

    @Override
    public void refresh() {
      args.getOffloadExecutor()
          .execute(
              () -> {
                ResolutionResult result =
                    ResolutionResult.newBuilder().setAddressesOrError(route.resolve()).build();
                args.getSynchronizationContext().execute(() -> report(result));
              });
    }

    private void report(ResolutionResult result) {
      if (listener != null) {
        listener.onResult2(result);
      }
    }

    @Override
    public void shutdown() {
      listener = null;
    }
  }
}
