package support;

/** Reads the optional numbers on a program's command line. */
public final class Arguments {
  private Arguments() {}

  public static int integer(String[] arguments, int index, int otherwise) {
    return index < arguments.length ? Integer.parseInt(arguments[index]) : otherwise;
  }
}
