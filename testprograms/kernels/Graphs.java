package kernels;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import support.Arguments;

/** Lists, queues, sets and iterators: shortest paths and a breadth-first search. */
// run: -- 1
// tags: sanitize
public class Graphs {
  record Edge(int target, int length) {}

  record Visit(int node, int distance) implements Comparable<Visit> {
    @Override
    public int compareTo(Visit other) {
      return Integer.compare(distance, other.distance);
    }
  }

  static int farthest(List<List<Edge>> graph, int start) {
    int[] distances = new int[graph.size()];
    Arrays.fill(distances, Integer.MAX_VALUE);
    PriorityQueue<Visit> queue = new PriorityQueue<>();
    queue.add(new Visit(start, 0));
    int farthest = 0;
    while (!queue.isEmpty()) {
      Visit visit = queue.poll();
      if (visit.distance() > distances[visit.node()]) {
        continue;
      }
      farthest = visit.distance();
      for (Edge edge : graph.get(visit.node())) {
        int distance = visit.distance() + edge.length();
        if (distance < distances[edge.target()]) {
          distances[edge.target()] = distance;
          queue.add(new Visit(edge.target(), distance));
        }
      }
    }
    return farthest;
  }

  static int reachable(List<List<Edge>> graph, int start) {
    Set<Integer> seen = new HashSet<>(List.of(start));
    Deque<Integer> pending = new ArrayDeque<>(seen);
    while (!pending.isEmpty()) {
      for (Edge edge : graph.get(pending.remove())) {
        if (seen.add(edge.target())) {
          pending.add(edge.target());
        }
      }
    }
    return seen.size();
  }

  public static void main(String[] arguments) {
    int size = 2000;
    Random random = new Random(4);
    List<List<Edge>> graph = new ArrayList<>();
    for (int node = 0; node < size; node++) {
      List<Edge> edges = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        edges.add(new Edge(random.nextInt(size), 1 + random.nextInt(100)));
      }
      graph.add(edges);
    }
    long sum = 0;
    for (int round = Arguments.integer(arguments, 0, 25); round > 0; round--) {
      sum += farthest(graph, round % size) + reachable(graph, round % size);
    }
    System.out.println(sum);
  }
}

// expect: 2382
