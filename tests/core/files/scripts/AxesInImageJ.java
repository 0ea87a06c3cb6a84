import ij.ImagePlus;
import ij.io.FileSaver;
import ij.io.Opener;
import ij.measure.Calibration;
import java.math.BigDecimal;

/** Prints the axes that ImageJ sees in each file, as describe_axes.py does, and saves it again as FILE.copy.tif. */
public class AxesInImageJ {
    static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    public static void main(String[] paths) {
        for (String path : paths) {
            ImagePlus image = new Opener().openImage(path);
            Calibration scale = image.getCalibration();
            String line = image.getNChannels() + " " + image.getNSlices() + " " + image.getNFrames() + " "
                + plain(scale.pixelDepth) + " " + plain(scale.frameInterval) + ":";
            for (int frame = 1; frame <= image.getNFrames(); ++frame) {
                for (int slice = 1; slice <= image.getNSlices(); ++slice) {
                    for (int channel = 1; channel <= image.getNChannels(); ++channel) {
                        int page = image.getStackIndex(channel, slice, frame);
                        line += " " + plain(image.getStack().getProcessor(page).toFloat(0, null).getf(0));
                    }
                }
            }
            System.out.println(line);
            new FileSaver(image).saveAsTiff(path + ".copy.tif");
        }
    }
}
