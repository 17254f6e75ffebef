package study;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Hashtable;
import java.util.Map;
import java.util.Random;
import java.util.Timer;
import java.util.TimerTask;
import javax.swing.text.BadLocationException;
import javax.swing.text.Element;
import javax.swing.text.PlainDocument;
import javax.swing.undo.UndoManager;
import support.Arguments;
import support.Threads;

/**
 * A lightly threaded, event-driven program: a text editor with no window, on Swing's document and undo classes. One
 * thread types, one handles the events and lays out lines, one indexes the words, and a timer saves.
 */
// run: -- 400
public class Editor {
  private static final String[] WORDS = {"class ", "int ", "return ", "value", " = ", "(", ")", ";\n", " {\n", "}\n"};
  private static final int KEYS_IN_A_BURST = 20;
  private static final int VISIBLE_LINES = 24;

  private static final class EventQueue {
    private static final Threads.Task END = () -> { };
    private final Deque<Threads.Task> events = new ArrayDeque<>();

    synchronized void post(Threads.Task event) {
      events.add(event);
      notifyAll();
    }

    private synchronized Threads.Task take() throws InterruptedException {
      while (events.isEmpty()) {
        wait();
      }
      return events.remove();
    }

    void dispatch() throws Exception {
      for (Threads.Task event = take(); event != END; event = take()) {
        event.run();
      }
    }
  }

  private final PlainDocument document = new PlainDocument();
  private final UndoManager history = new UndoManager();
  private final Map<String, Integer> index = new Hashtable<>();
  private final EventQueue input = new EventQueue();
  private final EventQueue background = new EventQueue();
  private final Random typist = new Random(1);
  private int caret;
  private int screen;
  private volatile String saved;

  private void handleKey() throws BadLocationException {
    int key = typist.nextInt(100);
    if (key < 5 && history.canUndo()) {
      history.undo();
      caret = Math.min(caret, document.getLength());
    } else if (key < 10) {
      caret = typist.nextInt(document.getLength() + 1);
    } else if (key < 20 && caret > 0) {
      document.remove(--caret, 1);
    } else {
      String word = WORDS[key % WORDS.length];
      document.insertString(caret, word, null);
      caret += word.length();
    }
  }

  /** Lays out the lines around the caret, and has them indexed. */
  private void repaint() throws BadLocationException {
    Element lines = document.getDefaultRootElement();
    int first = Math.max(0, lines.getElementIndex(caret) - VISIBLE_LINES / 2);
    StringBuilder text = new StringBuilder();
    for (int number = first; number < Math.min(first + VISIBLE_LINES, lines.getElementCount()); number++) {
      Element line = lines.getElement(number);
      text.append(number).append(' ');
      text.append(document.getText(line.getStartOffset(), line.getEndOffset() - line.getStartOffset()));
    }
    String shown = text.toString();
    screen = 31 * screen + shown.hashCode();
    background.post(() -> {
      for (String word : shown.split(" ")) {
        index.merge(word, 1, Integer::sum);
      }
    });
  }

  private void save() {
    document.render(() -> {
      try {
        saved = document.getText(0, document.getLength());
      } catch (BadLocationException impossible) {
        throw new AssertionError(impossible);
      }
    });
  }

  private void type(int keys) throws InterruptedException {
    document.addUndoableEditListener(history);
    Thread dispatcher = Threads.start(input::dispatch);
    Thread indexer = Threads.start(background::dispatch);
    new Timer("autosave", true).schedule(new TimerTask() {
      @Override
      public void run() {
        save();
      }
    }, 50, 50);
    for (int key = 1; key <= keys; key++) {
      input.post(this::handleKey);
      if (key % KEYS_IN_A_BURST == 0) {
        input.post(this::repaint);
        Thread.sleep(1);
      }
    }
    input.post(EventQueue.END);
    dispatcher.join();
    background.post(EventQueue.END);
    indexer.join();
    save();
  }

  public static void main(String[] arguments) throws InterruptedException {
    Editor editor = new Editor();
    editor.type(Arguments.integer(arguments, 0, 20_000));
    System.out.printf("%d characters, %d different words, screens %x%n", editor.saved.length(), editor.index.size(),
        editor.screen);
  }
}

// expect: 909 characters, 303 different words, screens 1ad1cdde
