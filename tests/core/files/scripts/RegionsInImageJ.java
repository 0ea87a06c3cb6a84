// "make FOLDER" saves selections of every type there, and selects them. "select FILE..." writes FILE.pgm, a mask for each
// selection in a .roi or .zip file, one below the other, and prints their names and positions.

import ij.gui.*;
import ij.io.*;
import ij.process.*;
import java.awt.geom.*;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.zip.*;

public class RegionsInImageJ {
    static final int SIDE = 64;

    static PolygonRoi randomPolygon(Random random, int type, boolean whole) {
        FloatPolygon points = new FloatPolygon();
        for (int count = 3 + random.nextInt(6); count > 0; --count) {
            double x = random.nextDouble() * 72 - 4, y = random.nextDouble() * 72 - 4;
            points.addPoint(whole ? Math.floor(x) : x, whole ? Math.floor(y) : y);
        }
        if (type == Roi.POINT)
            return new PointRoi(points);
        return whole ? new PolygonRoi(toInts(points.xpoints), toInts(points.ypoints), points.npoints, type)
                     : new PolygonRoi(points, type);
    }

    static int[] toInts(float[] values) {
        int[] whole = new int[values.length];
        Arrays.setAll(whole, i -> (int) values[i]);
        return whole;
    }

    static Map<String, Roi> selections(Random random) {
        int x = random.nextInt(24) - 4, y = random.nextInt(24) - 4, w = 8 + random.nextInt(40), h = 8 + random.nextInt(40);
        double part = random.nextDouble();
        Map<String, Roi> all = new TreeMap<>();
        all.put("rectangle", new Roi(x, y, w, h));
        all.put("fine rectangle", new Roi(x + part, y + 1 - part, w + part, h + 0.25));
        all.put("rounded", new Roi(x, y, w, h, 2 + random.nextInt(30)));
        all.put("oval", new OvalRoi(x, y, w, h));
        all.put("fine oval", new OvalRoi(x + part, y + 1 - part, w + part, h + 0.25));
        all.put("polygon", randomPolygon(random, Roi.POLYGON, true));
        all.put("fine polygon", randomPolygon(random, Roi.POLYGON, false));
        all.put("freehand", randomPolygon(random, Roi.FREEROI, false));
        all.put("traced", new PolygonRoi(new int[] {x, x + w, x + w, x + 3, x + 3, x}, new int[] {y, y, y + 2, y + 2, y + h, y + h}, 6, Roi.TRACED_ROI));
        all.put("ellipse", new EllipseRoi(x + part, y + 5, x + w, y + h, 0.5));
        all.put("rotated", new RotatedRectRoi(x + part, y + 5, x + w, y + h, 9));
        all.put("composite", new ShapeRoi(new Roi(x, y, w, h)).xor(new ShapeRoi(new OvalRoi(x + 2, y + 2, 30, 5))));
        all.put("curves", new ShapeRoi(new Ellipse2D.Double(x + part, y, w, h)));
        PolygonRoi spline = randomPolygon(random, Roi.POLYGON, false);
        spline.fitSpline();
        all.put("spline", spline);
        all.put("points", randomPolygon(random, Roi.POINT, true));
        all.put("fine points", randomPolygon(random, Roi.POINT, false));
        all.put("line", new Line(x, y, x + w, y + h));
        all.put("polyline", randomPolygon(random, Roi.POLYLINE, true));
        return all;
    }

    static void make(Path folder) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("RoiSet.zip")))) {
            for (int seed = 0; seed < 12; ++seed) {
                for (Map.Entry<String, Roi> each : selections(new Random(seed * 7919)).entrySet()) {
                    each.getValue().setName(each.getKey() + " " + seed);
                    zip.putNextEntry(new ZipEntry(each.getValue().getName() + ".roi"));
                    zip.write(RoiEncoder.saveAsByteArray(each.getValue()));
                }
            }
        }
        Roi placed = new Roi(1, 2, 3, 4);
        placed.setName("Zelle \u00b5");
        placed.setPosition(2, 3, 4);
        RoiEncoder.save(placed, folder.resolve("placed.roi").toString());
        ij.ImagePlus stack = ij.IJ.createImage("", "8-bit", SIDE, SIDE, 3);
        PointRoi points = new PointRoi(1, 1, stack);
        stack.setRoi(points);
        stack.setSlice(3);
        points.addUserPoint(stack, 5, 6);
        RoiEncoder.save(points, folder.resolve("paged.roi").toString());
    }

    static void select(String file) throws IOException {
        List<Roi> all = new ArrayList<>();
        if (file.endsWith(".roi"))
            all.add(RoiDecoder.open(file));
        try (ZipInputStream zip = new ZipInputStream(new FileInputStream(file))) {
            for (ZipEntry entry; (entry = zip.getNextEntry()) != null;)
                all.add(new RoiDecoder(zip.readAllBytes(), entry.getName()).getRoi());
        }
        try (OutputStream masks = new FileOutputStream(file + ".pgm")) {
            masks.write(("P5 " + SIDE + " " + SIDE * all.size() + " 255\n").getBytes());
            for (Roi roi : all) {
                ByteProcessor mask = new ByteProcessor(SIDE, SIDE);
                mask.setValue(255);
                // Points are drawn on the pixels that Measure reads; getContainedPoints rounds them down instead.
                ij.plugin.filter.Analyzer.markWidth = 1;
                if (roi instanceof PointRoi)
                    roi.drawPixels(mask);
                else
                    Arrays.stream(roi.getContainedPoints()).forEach(point -> mask.putPixel(point.x, point.y, 255));
                masks.write((byte[]) mask.getPixels());
                System.out.println(roi.getName() + ": " + roi.getTypeAsString() + " " + roi.getPosition() + " " + roi.getCPosition() + " " + roi.getZPosition() + " " + roi.getTPosition());
            }
        }
    }

    public static void main(String[] arguments) throws IOException {
        if (arguments[0].equals("make")) {
            make(Path.of(arguments[1]));
            select(arguments[1] + "/RoiSet.zip");
            return;
        }
        for (int i = 1; i < arguments.length; ++i)
            select(arguments[i]);
    }
}
