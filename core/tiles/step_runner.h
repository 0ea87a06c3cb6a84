#pragma once

#include "core/operator/invoke.h"
#include "core/tiles/seen_objects.h"
#include "core/tiles/tile_program.h"

namespace gyxel {

/// Names a set of objects by the step that numbers them and its port: "7-labels". Empty stands for none.
using ObjectSet = std::string;

/// What the steps found in the sample, and the form of their results. Tiles only read it.
struct SampleFindings {
    /// By step.
    std::vector<std::shared_ptr<FoundValues>> found;
    /// By step: the inputs of a step that gathers, with one pixel of each image.
    std::vector<std::vector<ValuePtr>> smallInputs;
    /// By slot: an image with one pixel of each page, or a table or a graph with no rows.
    std::vector<ValuePtr> forms;
    /// By slot: the results of estimating steps, if the sample is the whole image.
    std::vector<ValuePtr> estimates;
};

/// Runs the steps of a program on one tile or on the sample, and keeps track of which objects each image of labels
/// holds. Its errors name the step.
class StepRunner {
public:
    /// `findings` is filled if `place` is the sample. An object is cut unless it lies `reach` pixels inside the window.
    StepRunner(const TileProgram& program, const TileSettings& settings, const TileGrid& grid, Tile place, int reach,
               SampleFindings& findings, std::vector<ValuePtr> values);

    void run(std::size_t step, Progress& progress);

    /// By slot. A value is dropped once no later step and no output needs it.
    std::vector<ValuePtr> slots;
    /// By slot: the objects whose numbers it holds, if they are the tile's own.
    std::vector<ObjectSet> setOfSlot;
    std::map<ObjectSet, SeenObjects> sets;

    /// A column of numbers in a table of objects. The first column of a table names the owners of its rows.
    struct NumberColumn {
        std::string name;
        ObjectSet set;
    };
    /// By slot of a table, or of outlines.
    std::map<std::size_t, std::vector<NumberColumn>> numberColumns;
    /// Of the inputs of a step together.
    struct Geometry {
        Axes axes;
        Calibration calibration;
    };
    /// By slot of such a table.
    std::map<std::size_t, Geometry> geometries;

    /// What the steps that gather gave on each page.
    struct Gathered {
        ObjectSet set;
        std::map<int, std::pair<Position, std::vector<Table>>> pages;
    };
    std::map<std::size_t, Gathered> gathered;

    /// By step.
    std::vector<Diagnostics> diagnostics;
    /// The boxes of the objects that the window cuts, and the overlap that other checks ask for.
    std::vector<TileBox> cuts;
    double neededOverlap = 0;
    /// The longest side of an object that had to be seen whole; not set if no step looks at objects.
    std::optional<int> largestObject;

    /// Adds an object to `cuts`, if it is cut.
    void requireWhole(const SeenObjects& objects, int place);

private:
    struct Ports {
        std::vector<ValuePtr> values;
        std::vector<ObjectSet> sets;
    };

    void runStep(std::size_t index, Progress& progress);
    Ports inputsOf(std::size_t index, Progress& progress);
    Outcome compute(std::size_t index, const std::vector<ValuePtr>& inputs, Progress& progress);
    Ports resultsOf(std::size_t index, const Ports& inputs, std::vector<ValuePtr> values);
    void linkTables(std::size_t index, const Ports& inputs, const Ports& results);
    void checkObjects(const TileStep& step, const Ports& inputs, const Ports& results, Progress& progress);
    ValuePtr labelled(const ValuePtr& mask, const TileStep& step, Progress& progress) const;
    ObjectSet addSet(std::size_t index, const std::string& port, const Image& labels, bool hasFixedNumbers);
    void requireAllWhole(const SeenObjects& objects);

    const TileProgram& program_;
    const TileSettings& settings_;
    const TileGrid& grid_;
    Tile place_;
    /// The part of the window in which the results are those of the whole image.
    TileBox exactPart_;
    SampleFindings& findings_;
};

/// The page of `call` among its pages, or among its volumes.
int pageOrVolumeOf(const Call& call);

} // namespace gyxel
