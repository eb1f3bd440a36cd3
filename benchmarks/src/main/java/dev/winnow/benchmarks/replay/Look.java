package dev.winnow.benchmarks.replay;

import java.awt.BasicStroke;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.util.ShapeUtils;

/**
 * How a line of the chart is drawn. Winnow's policies are solid lines with filled marks, their variants are dash-dotted with
 * stars, the baselines are dashed with hollow marks, and the optimum is a grey band. Colour is never the only clue.
 */
record Look(int rgb, Shape mark, BasicStroke line) {
    private static final int[] VARIANT_COLOURS = {0xD55E00, 0x007A87, 0x7B3294, 0x6B8E00, 0xE7298A, 0x404040, 0xA67C00};
    private static final int STAR_KINDS = 4;
    private static final int DASH_KINDS = 15;

    /** A look for each column. Those of the first 60 variants differ even without colour. */
    static List<Look> of(List<Candidate> candidates) {
        List<Look> looks = new ArrayList<>();
        int variants = 0;
        for (Candidate candidate : candidates) {
            looks.add(candidate.isPlain() ? plain(candidate.contender()) : variant(variants++));
        }
        return looks;
    }

    /** Earlier series are drawn on top, so later ones have larger marks that show around them where lines coincide. */
    private static Look plain(Contender contender) {
        return switch (contender) {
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
    }

    /** The numbers of colours, stars and dashes share no factor, so neighbours differ in all three. */
    private static Look variant(int index) {
        int dash = index % DASH_KINDS;
        return new Look(
                VARIANT_COLOURS[index % VARIANT_COLOURS.length],
                star(3 + index % STAR_KINDS),
                dashed(6 + 4 * (dash % 5), 3, 1 + 2 * Math.floorDiv(dash, 5), 3));
    }

    static BasicStroke solid(float width) {
        return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
    }

    private static BasicStroke dashed(float... pattern) {
        return new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, pattern, 0);
    }

    private static Shape circle(double radius) {
        return new Ellipse2D.Double(-radius, -radius, 2 * radius, 2 * radius);
    }

    private static Shape square(double radius) {
        return circle(radius).getBounds2D();
    }

    private static Shape star(int points) {
        double outer = 9;
        double inner = 2.5;
        Path2D star = new Path2D.Double();
        star.moveTo(0, -outer);
        for (int corner = 1; corner < 2 * points; corner++) {
            double radius = corner % 2 == 0 ? outer : inner;
            double angle = Math.PI * corner / points;
            star.lineTo(radius * Math.sin(angle), -radius * Math.cos(angle));
        }
        star.closePath();
        return star;
    }
}
