package library;

import static support.Report.print;

/** The options that enable assertions, for classes of the boot loader and of others. */
// run[none]:
// run[all]: -ea -esa
// run[package]: -ea:library... -da:library.Assertions$Quiet
// run[later]: -ea:library.Assertions -da:library.Assertions -ea:java.util...
public class Assertions {
  static class Quiet {}

  public static void main(String[] arguments) {
    boolean enabled = false;
    assert enabled = true;
    print("enabled", enabled, Quiet.class.desiredAssertionStatus(), java.util.Stack.class.desiredAssertionStatus());
    Assertions.class.getClassLoader().setClassAssertionStatus("other", true);
    print("from the loader's tables", Assertions.class.desiredAssertionStatus(), Quiet.class.desiredAssertionStatus());
  }
}

// expect[none]: enabled: false false false
// expect[none]: from the loader's tables: false false
// expect[all]: enabled: true true true
// expect[all]: from the loader's tables: true true
// expect[package]: enabled: true false false
// expect[package]: from the loader's tables: true false
// expect[later]: enabled: false false true
// expect[later]: from the loader's tables: false false
