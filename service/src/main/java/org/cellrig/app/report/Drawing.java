package org.cellrig.app.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A plot as SVG, which stays sharp in print. */
final class Drawing {
  private static final int TOP = 6;
  private static final int RIGHT = 14;
  private static final int BOTTOM = 40;
  private static final int DIGIT_WIDTH = 7;

  private final StringBuilder svg = new StringBuilder();
  private final Plot plot;
  private final Scale scaleX;
  private final Scale scaleY;
  private final List<BigDecimal> ticksY;
  private final int left;
  private final int width;
  private final int height;

  private Drawing(Plot plot, int outerWidth, int outerHeight) {
    this.plot = plot;
    scaleX = plot.scaleX();
    scaleY = plot.scaleY();
    height = outerHeight - TOP - BOTTOM;
    ticksY = scaleY.ticks(height / 28, false);
    int digits = ticksY.stream().mapToInt(tick -> label(tick).length()).max().orElse(0);
    left = 26 + DIGIT_WIDTH * Math.max(3, digits);
    width = outerWidth - left - RIGHT;
  }

  static String svg(Plot plot, int width, int height) {
    Drawing drawing = new Drawing(plot, width, height);
    drawing.add(
        "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
        width, height, Text.escape(plot.title));
    drawing.add("<g transform=\"translate(%d %d)\">", drawing.left, TOP);
    drawing.axes();
    drawing.data();
    return drawing.svg + "</g></svg>";
  }

  /** A short stroke of a pen, for a legend. */
  static String swatch(Pen pen) {
    return "<svg viewBox=\"0 0 22 8\"><path class=\"line\" d=\"M0 4H22\"" + paint(pen) + "/></svg>";
  }

  private void axes() {
    for (Scale span : plot.shaded) {
      add("<path class=\"shade\" d=\"M%s 0H%sV%dH%1$sz\"/>", x(span.min()), x(span.max()), height);
    }
    for (BigDecimal tick : scaleX.ticks(width / 42, plot.wholeX())) {
      String at = x(tick.doubleValue());
      add("<path class=\"grid\" d=\"M%s 0v%d\"/>", at, height);
      add("<text x=\"%s\" y=\"%d\">%s</text>", at, height + 16, label(tick));
    }
    for (BigDecimal tick : ticksY) {
      String at = y(tick.doubleValue());
      add("<path class=\"%s\" d=\"M0 %sh%d\"/>", tick.signum() == 0 ? "rule" : "grid", at, width);
      add("<text class=\"y\" x=\"-5\" y=\"%s\" dy=\"4\">%s</text>", at, label(tick));
    }
    add("<path class=\"rule\" d=\"M0 0V%dH%d\"/>", height, width);
    add("<text x=\"%d\" y=\"%d\">%s</text>", width / 2, height + 34, Text.escape(plot.xLabel));
    add(
        "<text transform=\"rotate(-90)\" x=\"%d\" y=\"%d\">%s</text>",
        -height / 2, 13 - left, Text.escape(plot.yLabel));
  }

  /** An inner picture clips what lies beyond the axes. */
  private void data() {
    add("<svg width=\"%d\" height=\"%d\">", width, height);
    for (Series series : plot.series) {
      switch (series.mark()) {
        case LINE -> path("line", series.pen(), outline(series));
        case DOTS -> path("dots", series.pen().solid(), dots(series));
        case RANGE -> path("range", series.pen().solid(), outline(series));
        case BAND -> path("band", series.pen().solid(), outline(series));
        case JOINED -> {
          path("line", series.pen(), outline(series));
          path("joints", series.pen().solid(), dots(series));
        }
      }
    }
    add("</svg>");
  }

  private void path(String kind, Pen pen, String outline) {
    add("<path class=\"%s\"%s d=\"%s\"/>", kind, paint(pen), outline);
  }

  private static String paint(Pen pen) {
    String dashes = pen.dashes().isEmpty() ? "" : " stroke-dasharray=\"" + pen.dashes() + "\"";
    return " color=\"" + pen.colour() + "\"" + dashes;
  }

  /** Each unbroken stretch as a line, or as a shape that returns along the highs. */
  private String outline(Series series) {
    StringBuilder path = new StringBuilder();
    int first = 0;
    for (int k = 0; k <= series.x().length; k++) {
      if (k < series.x().length && series.known(k)) {
        path.append(k == first ? "M" : " ").append(point(series.x()[k], series.low()[k]));
        continue;
      }
      for (int back = k - 1; series.filled() && back >= first; back--) {
        path.append(' ').append(point(series.x()[back], series.high()[back]));
        path.append(back == first ? "z" : "");
      }
      first = k + 1;
    }
    return path.toString();
  }

  /** A dot is a stroke of no length with round ends. */
  private String dots(Series series) {
    return IntStream.range(0, series.x().length)
        .filter(series::known)
        .mapToObj(k -> "M" + point(series.x()[k], series.low()[k]) + "h0")
        .distinct()
        .collect(Collectors.joining());
  }

  private String point(double valueX, double valueY) {
    return x(valueX) + " " + y(valueY);
  }

  private String x(double value) {
    return Text.fixed(width * scaleX.share(value), 1);
  }

  private String y(double value) {
    return Text.fixed(height * (1 - scaleY.share(value)), 1);
  }

  private static String label(BigDecimal tick) {
    return tick.toPlainString().replace('-', '−');
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values));
  }
}
