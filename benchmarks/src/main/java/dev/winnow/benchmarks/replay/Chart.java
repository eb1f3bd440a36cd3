package dev.winnow.benchmarks.replay;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.TickType;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.Size2D;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.Range;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Draws hit ratio against size, a panel for each sweep, above one legend. */
final class Chart {
    private static final int MAX_COLUMNS = 3;
    private static final int MIN_WIDTH = 1100;
    private static final int PANEL_WIDTH = 500;
    private static final int PANEL_HEIGHT = 440;
    private static final int LONE_PANEL_HEIGHT = 620;
    private static final int LEGEND_HEIGHT = 30;
    private static final int LEGEND_MARGIN = 10;
    private static final int PIXELS_PER_TITLE_LETTER = 14;
    private static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 18);
    private static final Font LABEL = new Font(Font.SANS_SERIF, Font.PLAIN, 14);
    private static final Color GRID = new Color(0xE6E6E6);

    private Chart() {}

    /** Fails with an {@link Error} or a {@link RuntimeException}, depending on the JDK, if text cannot be drawn. */
    static void checkFonts() {
        Graphics2D graphics = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
        graphics.setFont(LABEL);
        graphics.drawString("0", 0, 0);
        graphics.dispose();
    }

    static void write(List<Sweep> sweeps, Path file) throws IOException {
        int rows = (sweeps.size() + MAX_COLUMNS - 1) / MAX_COLUMNS;
        int columns = (sweeps.size() + rows - 1) / rows;
        int width = Math.max(PANEL_WIDTH, MIN_WIDTH / columns);
        int height = sweeps.size() == 1 ? LONE_PANEL_HEIGHT : PANEL_HEIGHT;
        double highest = sweeps.stream()
                .flatMap(sweep -> sweep.cells().stream())
                .mapToDouble(Sweep.Cell::percent)
                .reduce(1, Math::max);
        List<Candidate> series = sweeps.stream()
                .flatMap(sweep -> sweep.candidates().stream())
                .distinct()
                .sorted(Comparator.comparing(Candidate::contender))
                .toList();
        LegendTitle legend = new LegendTitle(plot(sweeps.get(0), series, highest));
        Size2D legendSize = arrange(legend, columns * width);
        int legendHeight = Math.max(LEGEND_HEIGHT, (int) Math.ceil(legendSize.height));
        BufferedImage image = new BufferedImage(
                columns * width, rows * height + legendHeight + 2 * LEGEND_MARGIN, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.setBackground(Color.WHITE);
        graphics.clearRect(0, 0, image.getWidth(), image.getHeight());
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        for (int i = 0; i < sweeps.size(); i++) {
            panel(sweeps.get(i), series, highest, width)
                    .draw(graphics, new Rectangle(i % columns * width, i / columns * height, width, height));
        }
        legend.draw(
                graphics,
                new Rectangle2D.Double(
                        (image.getWidth() - legendSize.width) / 2,
                        rows * height + LEGEND_MARGIN,
                        legendSize.width,
                        legendHeight));
        graphics.dispose();
        try (OutputStream out = Files.newOutputStream(file)) {
            ChartUtils.writeBufferedImageAsPNG(out, image);
        }
    }

    /** Wraps the legend into as many lines as it needs. */
    private static Size2D arrange(LegendTitle legend, int width) {
        legend.setItemFont(LABEL);
        legend.setItemLabelPadding(new RectangleInsets(2, 4, 2, 14));
        Graphics2D graphics = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        Size2D size =
                legend.arrange(graphics, new RectangleConstraint(new Range(0, width), new Range(0, Short.MAX_VALUE)));
        graphics.dispose();
        return size;
    }

    private static JFreeChart panel(Sweep sweep, List<Candidate> series, double highest, int width) {
        String title = Text.abbreviate(Text.printable(sweep.input()), width / PIXELS_PER_TITLE_LETTER);
        JFreeChart chart = new JFreeChart(title, TITLE, plot(sweep, series, highest), false);
        chart.setBackgroundPaint(Color.WHITE);
        chart.setPadding(new RectangleInsets(12, 4, 0, 16));
        return chart;
    }

    /**
     * @param series the columns of all panels, so that each has one look
     * @param highest the greatest hit ratio in any panel, so that all share one scale
     */
    private static XYPlot plot(Sweep sweep, List<Candidate> series, double highest) {
        XYSeriesCollection lines = new XYSeriesCollection();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setLegendLine(new Line2D.Double(-20, 0, 20, 0));
        List<Look> looks = Look.of(series);
        for (int i = 0; i < series.size(); i++) {
            Candidate candidate = series.get(i);
            XYSeries line = new XYSeries(candidate.label());
            sweep.cells().stream()
                    .filter(cell -> cell.candidate().equals(candidate))
                    .forEach(cell -> line.add((double) cell.capacity(), cell.percent()));
            style(renderer, i, looks.get(i), candidate.contender().isWinnow());
            lines.addSeries(line);
        }
        NumberAxis ratio = new NumberAxis("Hit ratio (%)");
        ratio.setRange(-0.03 * highest, 1.06 * highest);
        SizeAxis size = new SizeAxis(sweep.capacities(), sweep.weighted());
        for (ValueAxis axis : List.of(size, ratio)) {
            axis.setLabelFont(LABEL);
            axis.setTickLabelFont(LABEL);
        }
        XYPlot plot = new XYPlot(lines, size, ratio, renderer);
        plot.setOutlineVisible(false);
        plot.setDomainGridlinePaint(GRID);
        plot.setRangeGridlinePaint(GRID);
        plot.setDomainGridlineStroke(new BasicStroke(1));
        plot.setRangeGridlineStroke(new BasicStroke(1));
        return plot;
    }

    private static void style(XYLineAndShapeRenderer renderer, int series, Look look, boolean filled) {
        renderer.setSeriesPaint(series, new Color(look.rgb()));
        renderer.setSeriesShape(series, look.mark());
        renderer.setSeriesShapesFilled(series, filled);
        renderer.setSeriesStroke(series, look.line());
        renderer.setSeriesOutlineStroke(series, Look.solid(1.2f));
    }

    /** A logarithmic axis whose ticks are the sizes that were tried, as far as their labels fit. */
    private static final class SizeAxis extends LogAxis {
        private static final long serialVersionUID = 1;
        private static final double MARGIN = 1.2;
        private static final int LABEL_GAP = 4;

        private final long[] sizes;
        private final boolean bytes;

        SizeAxis(List<Long> capacities, boolean bytes) {
            super(bytes ? "Size (bytes)" : "Size (entries)");
            this.bytes = bytes;
            sizes = capacities.stream().mapToLong(Long::longValue).toArray();
            setRange(sizes[0] / MARGIN, sizes[sizes.length - 1] * MARGIN);
        }

        @Override
        public List<NumberTick> refreshTicks(
                Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
            List<NumberTick> ticks = new ArrayList<>();
            double taken = Double.NEGATIVE_INFINITY;
            for (long size : sizes) {
                String label = Text.size(size, bytes);
                double centre = valueToJava2D((double) size, area, edge);
                double reach = graphics.getFontMetrics(LABEL).stringWidth(label) / 2.0;
                if (centre - reach >= taken + LABEL_GAP) {
                    ticks.add(new NumberTick(
                            TickType.MAJOR, (double) size, label, TextAnchor.TOP_CENTER, TextAnchor.CENTER, 0));
                    taken = centre + reach;
                }
            }
            return ticks;
        }
    }
}
