package org.cellrig.service.internal.web;

import io.javalin.Javalin;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;

/** The pages and their scripts. They hold nothing of a study, so they need no token. */
final class Pages {
  static final Map<String, String> OF_A_STUDY =
      Map.of(
          "/",
          "overview.html",
          "/cell",
          "cell.html",
          "/study",
          "study.html",
          "/bench",
          "bench.html");
  static final Map<String, String> OF_A_BENCH = Map.of("/", "bench.html");
  private static final String MODULES =
      "about address alarms api bench card cell chart checkups dom format frame overview pens plot"
          + " steer study tick timeaxis traces";
  private static final List<String> OWN =
      Stream.concat(
              Stream.of("/style.css", "/icon.svg"),
              Stream.of(MODULES.split(" ")).map(name -> "/" + name + ".js"))
          .toList();
  private static final List<String> UPLOT = List.of("/uPlot.iife.min.js", "/uPlot.min.css");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private Pages() {}

  static boolean has(String path) {
    return OF_A_STUDY.containsKey(path) || OWN.contains(path) || UPLOT.contains(path);
  }

  static void addTo(Javalin server, Map<String, String> html) throws IOException {
    Properties jar = new Properties();
    jar.load(
        new ByteArrayInputStream(read("/META-INF/maven/org.webjars.npm/uplot/pom.properties")));
    String uplot = "/META-INF/resources/webjars/uplot/" + jar.getProperty("version") + "/dist";
    for (String path : Stream.of(html.keySet(), OWN, UPLOT).flatMap(it -> it.stream()).toList()) {
      String name =
          UPLOT.contains(path) ? uplot + path : html.getOrDefault(path, path.substring(1));
      String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8";
      server.get(path, request -> request.contentType(type).result(read(name)));
    }
  }

  private static byte[] read(String name) throws IOException {
    try (InputStream in = Pages.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("this build of cellrig lacks " + name);
      }
      return in.readAllBytes();
    }
  }
}
