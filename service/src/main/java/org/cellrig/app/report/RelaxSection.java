package org.cellrig.app.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.relax.UsableWindow;

/** The SOCs at which the relax method can work on this cell type. */
final class RelaxSection {
  private RelaxSection() {}

  static void write(Page page, Attempt<FittedModel> fit) {
    page.section("Usable window of the relax method");
    FittedModel model = fit.result();
    if (model == null) {
      page.leaveOut("The usable window", "it is worked out from the cell model, and there is none");
      return;
    }
    UsableWindow window = UsableWindow.of(model, Double.NaN);
    String ranges =
        window.ranges().stream()
            .map(
                it ->
                    Text.percent(it.fromSoc(), 0)
                        + (it.toSoc() > it.fromSoc() ? "–" + Text.percent(it.toSoc(), 0) : ""))
            .collect(Collectors.joining(", "));
    page.paragraph(
        "The relax estimators read SOC and SOH from one rest after a charge, by iterating on the"
            + " OCV and its slope. These are their errors on the fitted model with perfect inputs,"
            + " over SOH from 80 to 100 %. Where the contraction factor exceeds 1, the iteration"
            + " runs away from the answer. In the window one rest works at every age; outside it,"
            + " the estimators answer only if no second SOH fits the rest. Larger values than the axes show are in the CSV files. "
            + (ranges.isEmpty()
                ? "On this model no SOC is usable."
                : "The usable window, shaded, is " + ranges + " % SOC."));
    Plot errors = plot(window, "Error of the iteration", "RMS error (points)", new Scale(-0.6, 20));
    errors.add(dots(window, "SOH", 0, it -> 100 * it.sohRmse()), "SOH");
    errors.add(dots(window, "SOC", 1, it -> 100 * it.socRmse()), "SOC");
    Plot factor = plot(window, "Contraction", "Largest factor (no unit)", new Scale(-2, 4));
    factor.add(dots(window, "factor", 0, UsableWindow.Point::contraction));
    page.plots(errors, factor);
  }

  private static Plot plot(UsableWindow window, String title, String label, Scale shown) {
    Plot plot = new Plot(title, "SOC at the rest (%)", label, "Series");
    plot.showOnly(shown);
    for (UsableWindow.Range range : window.ranges()) {
      plot.shaded.add(new Scale(100 * range.fromSoc() - 0.5, 100 * range.toSoc() + 0.5));
    }
    return plot;
  }

  private static Series dots(
      UsableWindow window, String name, int pen, ToDoubleFunction<UsableWindow.Point> value) {
    return Series.of(
        Series.Mark.DOTS,
        Pen.number(pen).solid(),
        List.of(name),
        window.points(),
        it -> 100 * it.soc(),
        value);
  }
}
