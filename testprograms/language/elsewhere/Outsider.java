package language.elsewhere;

import language.Dispatch;

/** Stands between two classes of the package `language`, whose package-private methods it cannot override. */
public class Outsider extends Dispatch.Insider {
  String local() {
    return "Outsider.local";
  }

  @Override
  public String widened() {
    return "Outsider.widened";
  }

  public String localAsSeenHere() {
    return local();
  }
}
