package org.gramshare.custodian.table;

import java.io.Reader;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gramshare.custodian.engine.Engine;
import org.gramshare.custodian.engine.Piece;
import org.gramshare.custodian.engine.Pieces;
import org.gramshare.custodian.source.Sources;
import org.gramshare.custodian.spi.TableSource;

/**
 * An engine in this JVM, whose pieces are slices of a file. Its 'master' lists where they start.
 */
public final class SlicingEngine implements Engine {
  @Override
  public String name() {
    return "slices";
  }

  @Override
  public Pieces open(String location, Map<String, String> options) {
    long[] starts =
        Arrays.stream(options.get(MASTER).split(" ", -1)).mapToLong(Long::parseLong).toArray();
    Map<String, String> others = Engine.without(MASTER, options);
    return new Slices(
        IntStream.range(0, starts.length)
            .mapToObj(
                i ->
                    new Slice(
                        location,
                        others,
                        starts[i],
                        i + 1 < starts.length ? starts[i + 1] : Long.MAX_VALUE,
                        null))
            .toList(),
        new ArrayList<>());
  }

  private record Slice(String name, Map<String, String> options, long from, long to, BitSet needed)
      implements Piece {
    @Override
    public Optional<String> file() {
      return Optional.empty();
    }

    @Override
    public void passTo(TableSource.Cells cells) {
      long[] row = {0};
      InvocationHandler filter =
          (proxy, method, arguments) -> {
            boolean within = row[0] >= from && row[0] < to;
            boolean passes =
                switch (method.getName()) {
                  case "text", "number" ->
                      within && (needed == null || needed.get((Integer) arguments[0]));
                  case "endRow" -> {
                    row[0]++;
                    yield within;
                  }
                  default -> true;
                };
            try {
              return passes ? method.invoke(cells, arguments) : null;
            } catch (InvocationTargetException e) {
              throw e.getCause();
            }
          };
      Sources.read(
          name,
          options,
          (TableSource.Cells)
              Proxy.newProxyInstance(
                  Slice.class.getClassLoader(), new Class<?>[] {TableSource.Cells.class}, filter));
    }
  }

  private record Slices(List<Slice> slices, List<List<Pieces.Block>> kept) implements Pieces {
    @Override
    public int count() {
      return slices.size();
    }

    @Override
    public <T> T preview(int piece, Reader<T> reader) {
      return reader.read(slices.get(piece), block -> {});
    }

    @Override
    public <T> void keep(BitSet needed, Reader<T> reader, Consumer<T> inOrder) {
      for (Slice slice : slices) {
        List<Block> blocks = new ArrayList<>();
        kept.add(blocks);
        inOrder.accept(
            reader.read(
                new Slice(slice.name, slice.options, slice.from, slice.to, needed),
                block -> blocks.add((place, rows) -> Arrays.copyOf(block[place], rows))));
      }
    }

    @Override
    public <T> void run(Pass<T> pass, Consumer<T> inOrder) {
      IntStream.range(0, count())
          .forEach(i -> inOrder.accept(pass.over(i, kept.get(i).iterator())));
    }

    @Override
    public <M, T> void run(Exchange<M, T> exchange, Consumer<T> each) {
      List<List<M>> all = new ArrayList<>();
      for (int i = count() - 1; i >= 0; i--) {
        exchange.split(i, kept.get(i).iterator()).forEachRemaining(all::add);
      }
      IntStream.range(0, exchange.groups())
          .forEach(
              group ->
                  each.accept(
                      exchange.gather(all.stream().map(parts -> parts.get(group)).toList())));
    }

    @Override
    public void close() {
      kept.clear();
    }
  }
}
