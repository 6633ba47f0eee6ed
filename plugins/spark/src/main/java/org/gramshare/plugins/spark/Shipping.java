package org.gramshare.plugins.spark;

import com.esotericsoftware.kryo.kryo5.Kryo;
import com.esotericsoftware.kryo.kryo5.Serializer;
import com.esotericsoftware.kryo.kryo5.io.Input;
import com.esotericsoftware.kryo.kryo5.io.Output;
import com.esotericsoftware.kryo.kryo5.objenesis.strategy.StdInstantiatorStrategy;
import com.esotericsoftware.kryo.kryo5.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.kryo5.serializers.FieldSerializer;
import com.esotericsoftware.kryo.kryo5.serializers.JavaSerializer;
import com.esotericsoftware.kryo.kryo5.serializers.MapSerializer;
import com.esotericsoftware.kryo.kryo5.util.DefaultInstantiatorStrategy;
import com.esotericsoftware.kryo.kryo5.util.Pool;
import com.google.protobuf.ByteString;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.gramshare.shared.data.Condition;
import org.gramshare.shared.model.Link;

/**
 * Copies the node's values between machines, field by field, so that its types need no second form
 * for Spark. Both ends run the same jars, and nothing written here is stored.
 */
final class Shipping {
  private static final Pool<Kryo> KRYOS =
      new Pool<>(true, false) {
        @Override
        protected Kryo create() {
          return configured();
        }
      };

  private Shipping() {}

  static byte[] write(Object value) {
    Kryo kryo = KRYOS.obtain();
    Output out = new Output(1 << 12, -1);
    kryo.writeClassAndObject(out, value);
    KRYOS.free(kryo);
    return out.toBytes();
  }

  static Object read(byte[] bytes) {
    Kryo kryo = KRYOS.obtain();
    Object value = kryo.readClassAndObject(new Input(bytes));
    KRYOS.free(kryo);
    return value;
  }

  private static Kryo configured() {
    Kryo kryo = new Kryo();
    kryo.setClassLoader(Shipping.class.getClassLoader());
    kryo.setRegistrationRequired(false);
    kryo.setReferences(true);
    kryo.setOptimizedGenerics(false);
    kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
    kryo.register(double[].class, new ExactDoubles());
    kryo.register(Link.class, new Links(kryo));
    kryo.register(Condition.class, new Conditions());
    kryo.addDefaultSerializer(List.class, new AnyCollection(ArrayList::new));
    kryo.addDefaultSerializer(Set.class, new AnyCollection(LinkedHashSet::new));
    kryo.addDefaultSerializer(Map.class, new AnyMap());
    kryo.addDefaultSerializer(ByteString.class, new JavaSerializer());
    return kryo;
  }

  /** A condition holds lambdas, so it goes as its text. */
  private static final class Conditions extends Serializer<Condition> {
    @Override
    public void write(Kryo kryo, Output out, Condition condition) {
      out.writeString(condition.text());
    }

    @Override
    public Condition read(Kryo kryo, Input in, Class<? extends Condition> type) {
      return Condition.parse(in.readString());
    }
  }

  /** So does a built-in link, which must also stay the same object. */
  private static final class Links extends FieldSerializer<Link> {
    Links(Kryo kryo) {
      super(kryo, Link.class);
    }

    @Override
    public void write(Kryo kryo, Output out, Link link) {
      out.writeBoolean(link.isBuiltIn());
      if (link.isBuiltIn()) {
        out.writeString(link.name());
      } else {
        super.write(kryo, out, link);
      }
    }

    @Override
    public Link read(Kryo kryo, Input in, Class<? extends Link> type) {
      return in.readBoolean() ? Link.named(in.readString()) : super.read(kryo, in, type);
    }
  }

  /** Keeps the bits of each NaN, which spell a text. */
  private static final class ExactDoubles extends Serializer<double[]> {
    @Override
    public void write(Kryo kryo, Output out, double[] values) {
      ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
      bytes.asDoubleBuffer().put(values);
      out.writeVarInt(values.length, true);
      out.writeBytes(bytes.array());
    }

    @Override
    public double[] read(Kryo kryo, Input in, Class<? extends double[]> type) {
      double[] values = new double[in.readVarInt(true)];
      ByteBuffer.wrap(in.readBytes(values.length * Double.BYTES)).asDoubleBuffer().get(values);
      return values;
    }
  }

  /**
   * A view or an unmodifiable collection has no public class, and becomes a plain one in the same
   * order.
   */
  private static boolean isHidden(Class<?> type) {
    return !Modifier.isPublic(type.getModifiers());
  }

  private static final class AnyCollection extends CollectionSerializer<Collection<Object>> {
    private final Supplier<Collection<Object>> plain;

    AnyCollection(Supplier<Collection<Object>> plain) {
      this.plain = plain;
    }

    @Override
    protected Collection<Object> create(
        Kryo kryo, Input in, Class<? extends Collection<Object>> type, int size) {
      return isHidden(type) ? plain.get() : kryo.newInstance(type);
    }

    @Override
    protected void writeHeader(Kryo kryo, Output out, Collection<Object> values) {
      if (values instanceof TreeSet<Object> sorted && sorted.comparator() != null) {
        throw new IllegalArgumentException("A set with an order of its own cannot be sent.");
      }
    }
  }

  private static final class AnyMap extends MapSerializer<Map<Object, Object>> {
    @Override
    protected Map<Object, Object> create(
        Kryo kryo, Input in, Class<? extends Map<Object, Object>> type, int size) {
      return isHidden(type) ? new LinkedHashMap<>() : kryo.newInstance(type);
    }

    @Override
    protected void writeHeader(Kryo kryo, Output out, Map<Object, Object> entries) {
      if (entries instanceof TreeMap<Object, Object> sorted && sorted.comparator() != null) {
        throw new IllegalArgumentException("A map with an order of its own cannot be sent.");
      }
    }
  }
}
