package dev.winnow.benchmarks.replay;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
import org.jfree.chart.ui.TextAnchor;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/**
 * Draws hit ratio against size, a panel for each sweep, above one legend. Winnow's policies are solid lines with filled
 * marks, the baselines are dashed with hollow ones, and the optimum is a grey band. Each has a mark of its own, so
 * colour is never the only clue.
 */
final class Chart {
    private static final int MAX_COLUMNS = 3;
    private static final int MIN_WIDTH = 1100;
    private static final int PANEL_WIDTH = 500;
    private static final int PANEL_HEIGHT = 440;
    private static final int LONE_PANEL_HEIGHT = 620;
    private static final int LEGEND_HEIGHT = 50;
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
        BufferedImage image =
                new BufferedImage(columns * width, rows * height + LEGEND_HEIGHT, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.setBackground(Color.WHITE);
        graphics.clearRect(0, 0, image.getWidth(), image.getHeight());
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        double highest = sweeps.stream()
                .flatMap(sweep -> sweep.cells().stream())
                .mapToDouble(Sweep.Cell::percent)
                .reduce(1, Math::max);
        for (int i = 0; i < sweeps.size(); i++) {
            panel(sweeps.get(i), highest, width)
                    .draw(graphics, new Rectangle(i % columns * width, i / columns * height, width, height));
        }
        LegendTitle legend = new LegendTitle(plot(sweeps.get(0), highest));
        legend.setItemFont(LABEL);
        legend.setItemLabelPadding(new RectangleInsets(2, 4, 2, 14));
        double legendWidth = legend.arrange(graphics, RectangleConstraint.NONE).width;
        legend.draw(
                graphics,
                new Rectangle2D.Double(
                        (image.getWidth() - legendWidth) / 2, rows * height + 10, legendWidth, LEGEND_HEIGHT - 20));
        graphics.dispose();
        try (OutputStream out = Files.newOutputStream(file)) {
            ChartUtils.writeBufferedImageAsPNG(out, image);
        }
    }

    private static JFreeChart panel(Sweep sweep, double highest, int width) {
        String title = Text.abbreviate(Text.printable(sweep.input()), width / PIXELS_PER_TITLE_LETTER);
        JFreeChart chart = new JFreeChart(title, TITLE, plot(sweep, highest), false);
        chart.setBackgroundPaint(Color.WHITE);
        chart.setPadding(new RectangleInsets(12, 4, 0, 16));
        return chart;
    }

    /** @param highest the greatest hit ratio in any panel, so that all share one scale */
    private static XYPlot plot(Sweep sweep, double highest) {
        XYSeriesCollection lines = new XYSeriesCollection();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setLegendLine(new Line2D.Double(-20, 0, 20, 0));
        for (Contender contender : sweep.contenders()) {
            XYSeries line = new XYSeries(contender.toString());
            sweep.cells().stream()
                    .filter(cell -> cell.contender() == contender)
                    .forEach(cell -> line.add(cell.capacity(), cell.percent()));
            style(renderer, lines.getSeriesCount(), contender);
            lines.addSeries(line);
        }
        NumberAxis ratio = new NumberAxis("Hit ratio (%)");
        ratio.setRange(-0.03 * highest, 1.06 * highest);
        SizeAxis size = new SizeAxis(sweep.capacities());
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

    /** Earlier series are drawn on top, so later ones have larger marks that show around them where lines coincide. */
    private static void style(XYLineAndShapeRenderer renderer, int series, Contender contender) {
        Look look = switch (contender) {
            case ADAPTIVE -> new Look(0x0050B4, circle(4), solid(3));
            case FBR -> new Look(0x009E73, square(4), solid(1.6f));
            case LRU -> new Look(0x56B4E9, ShapeUtils.createDiamond(6), solid(1.6f));
            case MRU -> new Look(0xE69F00, ShapeUtils.createUpTriangle(8), solid(2));
            case MFU -> new Look(0xD01C1C, ShapeUtils.createDownTriangle(8), solid(2));
            case ARC -> new Look(0xC050B0, square(6), dashed(8, 4));
            case TWO_QUEUE -> new Look(0x8C5A28, ShapeUtils.createDiamond(8), dashed(2, 3));
            case S3_FIFO -> new Look(0x6A3D9A, ShapeUtils.createUpTriangle(6), dashed(12, 3));
            case CAFFEINE -> new Look(0x000000, circle(7), dashed(5, 4));
            case OPTIMUM -> new Look(0xC4C4C4, circle(3), solid(7));
        };
        renderer.setSeriesPaint(series, new Color(look.rgb));
        renderer.setSeriesShape(series, look.mark);
        renderer.setSeriesShapesFilled(series, contender.isWinnow());
        renderer.setSeriesStroke(series, look.line);
        renderer.setSeriesOutlineStroke(series, solid(1.2f));
    }

    private static Shape circle(double radius) {
        return new Ellipse2D.Double(-radius, -radius, 2 * radius, 2 * radius);
    }

    private static Shape square(double radius) {
        return circle(radius).getBounds2D();
    }

    private static BasicStroke solid(float width) {
        return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
    }

    private static BasicStroke dashed(float dash, float gap) {
        return new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {dash, gap}, 0);
    }

    private record Look(int rgb, Shape mark, BasicStroke line) {}

    /** A logarithmic axis whose ticks are the sizes that were tried, as far as their labels fit. */
    private static final class SizeAxis extends LogAxis {
        private static final long serialVersionUID = 1;
        private static final double MARGIN = 1.2;
        private static final int LABEL_GAP = 4;

        private final int[] sizes;

        SizeAxis(List<Integer> capacities) {
            super("Size (entries)");
            sizes = capacities.stream().mapToInt(Integer::intValue).toArray();
            setRange(sizes[0] / MARGIN, sizes[sizes.length - 1] * MARGIN);
        }

        @Override
        public List<NumberTick> refreshTicks(
                Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
            List<NumberTick> ticks = new ArrayList<>();
            double taken = Double.NEGATIVE_INFINITY;
            for (int size : sizes) {
                String label = Text.count(size);
                double centre = valueToJava2D(size, area, edge);
                double reach = graphics.getFontMetrics(LABEL).stringWidth(label) / 2.0;
                if (centre - reach >= taken + LABEL_GAP) {
                    ticks.add(new NumberTick(TickType.MAJOR, size, label, TextAnchor.TOP_CENTER, TextAnchor.CENTER, 0));
                    taken = centre + reach;
                }
            }
            return ticks;
        }
    }
}
