#include "core/files/reader/image_format.h"
#include "core/files/reader/pixel_rules.h"
#include "core/files/zarr/multiscales.h"
#include "core/files/zarr/zarr_writer.h"

#include <set>

namespace gyxel {
namespace {

class ZarrReader : public ImageReader {
public:
    explicit ZarrReader(const InputFile& folder) : ImageReader(folder) {
        const ZarrNode root = ZarrNode::open(folder.path, "");
        if (!root.array.is_null())
            add(readPlainArray(root, diagnostics_));
        else if (const ZarrJson& plate = memberOf(root.ome(), "plate"); plate.is_object())
            addPlate(plate);
        else if (root.ome().contains("well"))
            addWell(root);
        else if (root.ome().contains("bioformats2raw.layout") && !root.ome().contains("multiscales"))
            addCollection();
        else
            addImage(root, "");
        if (levels_.empty())
            throw Error("this Zarr group describes no image; open the folder of an image or an array within it");
        if (levels_.size() == 1 && isZarrFolder(folder.path / "labels"))
            diagnostics_.note("The store holds labels too. To read them, open a folder within its folder 'labels'.");
    }

private:
    /// A store that names a group twice could make its reader work without end.
    ZarrNode visit(const std::string& key) {
        if (!visited_.insert(std::filesystem::path(key + "/").lexically_normal()).second)
            refuseDamaged("it names an image twice");
        return ZarrNode::open(file_.path, key);
    }

    void addPlate(const ZarrJson& plate) {
        for (const ZarrJson& well : listOf(plate, "wells"))
            addWell(visit(textOf(well, "path")));
    }

    void addWell(const ZarrNode& well) {
        for (const ZarrJson& field : listOf(memberOf(well.ome(), "well"), "images")) {
            const std::string key = well.keyOf(textOf(field, "path"));
            addImage(visit(key), key);
        }
    }

    /// The layout of bioformats2raw: the groups that OME lists, or else those numbered from 0.
    void addCollection() {
        const ZarrNode ome = ZarrNode::find(file_.path, "OME").value_or(ZarrNode());
        const auto& listed = listOf(ome.ome(), "series");
        for (const ZarrJson& key : listed)
            addImage(visit(key.is_string() ? key.get<std::string>() : ""), "");
        for (int number = 0; listed.empty() && isZarrFolder(file_.path / std::to_string(number)); ++number)
            addImage(visit(std::to_string(number)), "");
    }

    void addImage(const ZarrNode& group, const std::string& name) {
        const auto& multiscales = listOf(group.ome(), "multiscales");
        if (multiscales.empty() && !group.key.empty())
            refuseDamaged("one of its images has no description");
        if (multiscales.empty())
            return;
        if (multiscales.size() > 1)
            diagnostics_.note("The image has several pyramids, and the first was read.");
        ZarrImage image = readMultiscale(file_.path, group, multiscales.front(), diagnostics_);
        if (!name.empty())
            image.series.name = name;
        add(std::move(image));
    }

    void add(ZarrImage image) {
        addSeries(std::move(image.series));
        levels_.push_back(std::move(image.levels));
    }

    Image readPart(const ImagePart& part) override {
        const ZarrArray& array = levels_[part.series][part.level];
        BoxPages box(part, array.shapeOf(array.shape), array.format);
        if (!readChunks(file_.path, array, box) && coversAll(part, series()[part.series]))
            diagnostics_.warn("No chunk of this image is stored, so all its pixels have one value; if it should not "
                              "be blank, copy the whole folder again.");
        return std::move(box).toImage(series()[part.series], diagnostics_);
    }

    std::set<std::filesystem::path> visited_;
    /// For each series.
    std::vector<std::vector<ZarrArray>> levels_;
};

} // namespace

ImageFormat zarrFormat() {
    return {.name = "OME-Zarr",
            .recognises = [](const InputFile& file) { return file.bytes.empty() && isZarrFolder(file.path); },
            .open = [](const InputFile& folder) { return std::make_unique<ZarrReader>(folder); },
            .writtenExtensions = {".ome.zarr", ".zarr"},
            .writeFolder = writeOmeZarr};
}

} // namespace gyxel
