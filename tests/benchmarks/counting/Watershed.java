import ij.ImagePlus;
import ij.io.FileSaver;
import ij.io.Opener;
import ij.plugin.filter.EDM;
import ij.plugin.filter.GaussianBlur;
import ij.process.ByteProcessor;
import ij.process.FloodFiller;
import ij.process.ImageProcessor;

/** Replaces each picture by its mask after ImageJ's Watershed: Watershed IS_DARK SIGMA METHOD FILE... */
public class Watershed {
    public static void main(String[] words) {
        for (int i = 3; i < words.length; ++i) {
            ImageProcessor grey = new Opener().openImage(words[i]).getProcessor();
            new GaussianBlur().blurGaussian(grey, Double.parseDouble(words[1]));
            grey.resetMinAndMax();
            grey.setAutoThreshold(words[2], !Boolean.parseBoolean(words[0]), ImageProcessor.NO_LUT_UPDATE);
            ByteProcessor mask = withoutHoles(grey.createMask());
            new EDM().toWatershed(mask);
            new FileSaver(new ImagePlus("", mask)).saveAsTiff(words[i]);
        }
        System.exit(0); // ImageJ's threads would keep the program alive.
    }

    private static ByteProcessor withoutHoles(ByteProcessor mask) {
        ByteProcessor framed = new ByteProcessor(mask.getWidth() + 2, mask.getHeight() + 2);
        framed.insert(mask, 1, 1);
        framed.setValue(1);
        new FloodFiller(framed).fill(0, 0);
        for (int y = 0; y < mask.getHeight(); ++y) {
            for (int x = 0; x < mask.getWidth(); ++x)
                mask.set(x, y, framed.get(x + 1, y + 1) == 1 ? 0 : 255);
        }
        return mask;
    }
}
