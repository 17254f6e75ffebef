package library;

import static support.Report.show;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;

/** Modules beyond java.base that have natives of their own, and work with few or none of them. */
// run: -Djava.awt.headless=true
public class OtherModules {
  static class Event extends jdk.jfr.Event {}

  static int pixelThroughPng() throws Exception {
    BufferedImage image = new BufferedImage(3, 3, BufferedImage.TYPE_INT_RGB);
    image.setRGB(1, 2, 0x123456);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ImageIO.write(image, "png", file);
    return ImageIO.read(new ByteArrayInputStream(file.toByteArray())).getRGB(1, 2);
  }

  public static void main(String[] arguments) {
    show("PNG", () -> Integer.toHexString(pixelThroughPng()));
    show("user", () -> new com.sun.security.auth.module.UnixSystem().getUid()
        == (int) Files.getAttribute(Path.of("."), "unix:uid"));
    show("flight recorder event", () -> new Event().isEnabled());
  }
}

// expect: PNG: ff123456
// expect: user: true
// expect: flight recorder event: false
