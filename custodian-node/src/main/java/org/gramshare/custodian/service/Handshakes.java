package org.gramshare.custodian.service;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslHandler;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Limits the connections that have not finished TLS, which anyone can open. Past the limit, the
 * address that has the most loses its oldest. Refusing the newest would let idle connections keep
 * an analyst out. It runs on the listening socket's one thread.
 */
final class Handshakes extends ChannelInboundHandlerAdapter {
  /** Far more than analysts start at once, and far fewer than a process may have open. */
  static final int MOST = 256;

  private record Unfinished(Channel connection, String address) {}

  private final List<Unfinished> oldestFirst = new ArrayList<>();

  @Override
  public void channelRead(ChannelHandlerContext context, Object accepted) {
    Channel connection = (Channel) accepted;
    oldestFirst.removeIf(one -> isOver(one.connection()));
    if (oldestFirst.size() >= MOST) {
      dropOne();
    }
    oldestFirst.add(
        new Unfinished(
            connection,
            connection.remoteAddress() instanceof InetSocketAddress peer
                ? peer.getHostString()
                : ""));
    context.fireChannelRead(connection);
  }

  private static boolean isOver(Channel connection) {
    SslHandler tls = connection.pipeline().get(SslHandler.class);
    return !connection.isOpen() || (tls != null && tls.handshakeFuture().isSuccess());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It is forgotten, however closing goes.
  private void dropOne() {
    Map<String, Long> counts =
        oldestFirst.stream()
            .collect(Collectors.groupingBy(Unfinished::address, Collectors.counting()));
    Long most = Collections.max(counts.values());
    Unfinished dropped =
        oldestFirst.stream()
            .filter(one -> most.equals(counts.get(one.address())))
            .findFirst()
            .orElseThrow();
    oldestFirst.remove(dropped);
    dropped.connection().close();
  }
}
