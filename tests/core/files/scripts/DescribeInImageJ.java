import ij.ImagePlus;
import ij.io.Opener;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import java.util.Locale;

/** Prints the sum of the samples and the scale that ImageJ sees in each file, a line each. */
public class DescribeInImageJ {
    public static void main(String[] paths) {
        for (String path : paths) {
            ImagePlus image = new Opener().openImage(path);
            double sum = 0;
            for (int page = 1; page <= image.getStackSize(); ++page) {
                ImageProcessor pixels = image.getStack().getProcessor(page);
                for (int channel = 0; channel < pixels.getNChannels(); ++channel) {
                    for (float sample : (float[]) pixels.toFloat(channel, null).getPixels())
                        sum += sample;
                }
            }
            Calibration scale = image.getCalibration();
            System.out.printf(Locale.ROOT, "%.2f %.5f %.5f %s%n", sum, scale.pixelWidth, scale.pixelHeight, scale.getUnit());
        }
    }
}
