package intrinsics;

import static intrinsics.Sweep.over;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

// tags: sanitize
public class MapKeys {
  public static void main(String[] arguments) {
    Object[] sameHash = {97, 97L, 'a', "a", (short) 97, 96L + (1L << 32), "Aa", "BB", -1, Long.MIN_VALUE, List.of(),
        Thread.State.NEW, String.class, new int[0], new Object(), null};
    Object[] oneBin = LongStream.range(0, 100).mapToObj(half -> half << 32 | half).toArray();
    for (Object[] keys : List.of(sameHash, oneBin)) {
      for (Map<Object, Object> map : List.<Map<Object, Object>>of(new HashMap<>(), new LinkedHashMap<>(1, 9f, true),
               new ConcurrentHashMap<>())) {
        String name = map.getClass().getSimpleName();
        over(name + " empty", keys, map::get);
        for (int i = 0; i < keys.length; i += 2) {
          map.put(keys[i], i);
        }
        over(name + " get", keys, key -> new Object[] {map.get(copyOf(key)), map.containsKey(key)});
        over(name + " put", keys, key -> new Object[] {map.put(copyOf(key), map.size()), map.get(key), map.size()});
        over(name + " absent", keys, key -> map.putIfAbsent(key, "unused") + " " + map.computeIfAbsent(key, same -> 0));
      }
    }
    Map<Object, Object> growing = new HashMap<>();
    over("order", IntStream.range(0, 200).boxed().toArray(Integer[]::new), number -> {
      growing.put(number % 3 == 0 ? List.of(number % 60) : (Object) (number * 64), number);
      return growing.values().toArray();
    });
  }

  static Object copyOf(Object key) {
    if (key instanceof Long number) {
      return Long.valueOf(number.toString());
    }
    return key instanceof String text ? new String(text.toCharArray()) : key;
  }
}

// expect: HashMap empty: 4c04232be943231e, 0 thrown
// expect: HashMap get: f63af1af15c88e0a, 0 thrown
// expect: HashMap put: 5052de90d38f8517, 0 thrown
// expect: HashMap absent: 6673bc7aed43340b, 0 thrown
// expect: LinkedHashMap empty: 4c04232be943231e, 0 thrown
// expect: LinkedHashMap get: f63af1af15c88e0a, 0 thrown
// expect: LinkedHashMap put: 5052de90d38f8517, 0 thrown
// expect: LinkedHashMap absent: 6673bc7aed43340b, 0 thrown
// expect: ConcurrentHashMap empty: 3e7f697d00992104, 1 thrown
// expect: ConcurrentHashMap get: c45cf82a165a8c38, 1 thrown
// expect: ConcurrentHashMap put: 5a3916ddb56a2711, 1 thrown
// expect: ConcurrentHashMap absent: f03032638efd5116, 1 thrown
// expect: HashMap empty: 8ac395bb473f0c8b, 0 thrown
// expect: HashMap get: c59e5c777f95b165, 0 thrown
// expect: HashMap put: 40a8693f50eb6685, 0 thrown
// expect: HashMap absent: 6676f82b02acc5c7, 0 thrown
// expect: LinkedHashMap empty: 8ac395bb473f0c8b, 0 thrown
// expect: LinkedHashMap get: c59e5c777f95b165, 0 thrown
// expect: LinkedHashMap put: 40a8693f50eb6685, 0 thrown
// expect: LinkedHashMap absent: 6676f82b02acc5c7, 0 thrown
// expect: ConcurrentHashMap empty: 8ac395bb473f0c8b, 0 thrown
// expect: ConcurrentHashMap get: c59e5c777f95b165, 0 thrown
// expect: ConcurrentHashMap put: 40a8693f50eb6685, 0 thrown
// expect: ConcurrentHashMap absent: 6676f82b02acc5c7, 0 thrown
// expect: order: 7e12df3210ceefbc, 0 thrown
