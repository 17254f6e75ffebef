package classfile;

/** Malformed classes use up nothing: together, these are larger than all the room for classes. */
// run:
public class RefusedClasses {
  public static void main(String[] arguments) {
    byte[] zeros = new byte[64 << 20];
    int refusals = 0;
    for (int attempt = 0; attempt < 13; attempt++) {
      try {
        new RawLoader().define("Zeros", zeros);
      } catch (ClassFormatError expected) {
        refusals++;
      }
    }
    System.out.println(refusals);
  }
}

// expect: 13
