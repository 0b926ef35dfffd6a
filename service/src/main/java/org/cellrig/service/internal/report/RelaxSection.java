package org.cellrig.service.internal.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.cellrig.app.report.Attempt;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.relax.UsableWindow;
import org.cellrig.service.internal.figure.Pen;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Scale;
import org.cellrig.service.internal.figure.Series;
import org.cellrig.service.internal.figure.Series.Mark;
import org.cellrig.service.internal.figure.Text;

/** The SOCs at which the relax method can work on this cell type. */
final class RelaxSection {
  /** The lowest SOH that {@link UsableWindow} tries. */
  private static final double LOWEST_SOH = 0.8;

  private static final String SHADED = "usable window";

  private RelaxSection() {}

  static void write(Page page, Attempt<FittedModel> fit) {
    page.section("Usable window of the relax method");
    FittedModel model = fit.result();
    if (model == null) {
      page.leaveOut("The usable window", "it is worked out from the cell model, and there is none");
      return;
    }
    Range ages = model.ranges().soh();
    if (ModelPlots.span(ages) < ModelPlots.SAME_SOH) {
      page.leaveOut(
          "The usable window",
          "it depends on how the OCV ages, and the checkups are all of one age");
      return;
    }
    UsableWindow all = UsableWindow.of(model, Double.NaN);
    UsableWindow window = contracting(all);
    page.paragraph(
        "The relax estimators read SOC and SOH from one rest after a charge, by iterating on the"
            + " OCV and its slope. These are the iteration's errors on the fitted model with"
            + " perfect inputs, for a true SOH from 80 to 100 %."
            + (ages.min() > LOWEST_SOH + ModelPlots.SAME_SOH
                ? " The checkups reach only "
                    + Text.percent(ages.min(), 0)
                    + " % SOH, so below that the model, and with it this window, is a guess."
                : "")
            + " Where the contraction factor is above 1, the iteration moves away from the answer"
            + " at some age. One rest is usable where the factor is below 1 and the error in SOH is within 1 point, between 10 and 97 % SOC. "
            + (window.ranges().isEmpty()
                ? "On this model that is nowhere."
                : "On this model that is at " + words(window) + " % SOC.")
            + (window.equals(all)
                ? ""
                : " The command study convergence judges by the error alone, and finds "
                    + words(all)
                    + " %."));
    Plot errors = plot(window, "Error of the iteration", "RMS error (points)", new Scale(-0.6, 20));
    errors.add(dots(window, "SOH", 0, it -> 100 * it.sohRmse()), "SOH");
    errors.add(dots(window, "SOC", 1, it -> 100 * it.socRmse()), "SOC");
    Plot factor = plot(window, "Contraction", "Largest factor (no unit)", new Scale(-2, 4));
    factor.add(dots(window, "factor", 0, UsableWindow.Point::contraction), "factor");
    factor.add(
        Series.of(Mark.LINE, Pen.BLACK, List.of("limit"), List.of(0, 100), soc -> soc, soc -> 1),
        "limit of 1");
    page.plots(errors, factor);
  }

  /** A small error where the factor is above 1 is luck, such as a first guess that was right. */
  private static UsableWindow contracting(UsableWindow window) {
    return new UsableWindow(
        window.points().stream()
            .map(
                it ->
                    new UsableWindow.Point(
                        it.soc(),
                        it.socRmse(),
                        it.sohRmse(),
                        it.contraction(),
                        it.usable() && it.contraction() < 1))
            .toList());
  }

  private static String words(UsableWindow window) {
    return Text.list(
        window.ranges().stream()
            .map(it -> Text.span(Text.percent(it.fromSoc(), 0), Text.percent(it.toSoc(), 0)))
            .toList());
  }

  private static Plot plot(UsableWindow window, String title, String label, Scale shown) {
    Plot plot = new Plot(title, "SOC at the rest (%)", label, "Series");
    plot.showOnly(shown);
    for (UsableWindow.Range range : window.ranges()) {
      plot.shade(new Scale(100 * range.fromSoc() - 0.5, 100 * range.toSoc() + 0.5), SHADED);
    }
    return plot;
  }

  private static Series dots(
      UsableWindow window, String name, int pen, ToDoubleFunction<UsableWindow.Point> value) {
    return Series.of(
        Mark.DOTS, Pen.number(pen), List.of(name), window.points(), it -> 100 * it.soc(), value);
  }
}
