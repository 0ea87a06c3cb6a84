#pragma once

// What lies behind the handles of gyxel/plugin.h.

#include "plugins/host/runner/link.h"

#include <gyxel/plugin.h>

#include <atomic>
#include <deque>
#include <map>

struct GyxelTable {
    std::vector<gyxel::Column> columns;
    /// Set if Gyxel holds this table already.
    gyxel::wire::Handle handle = gyxel::wire::noHandle;
};

struct GyxelRequest {
    GyxelCall* call = nullptr;
    std::string operatorId;
    std::vector<gyxel::wire::Handle> inputs;
    /// The inputs that were sent for this request alone.
    std::vector<gyxel::wire::Handle> tables;
    std::map<std::string, std::string> arguments;
    std::vector<gyxel::wire::Handle> results;
    std::string error;
};

namespace gyxel::runner {

struct MappedImage : GyxelImage {
    wire::Handle handle = wire::noHandle;
    bool writable = false;
    std::string unitText;
};

/// Ends the call if `image` is null or released.
const MappedImage& mapped(const GyxelImage* image);
/// Ends the call if `table` is null.
const GyxelTable& present(const GyxelTable* table);
/// Sends `table` to Gyxel, unless it came from there.
wire::Handle handleOf(const GyxelTable& table);
/// Whether `gyxel_set` has met a value out of range.
bool clippedAnySample();

template <class Value>
using ByName = std::map<std::string, Value, std::less<>>;

} // namespace gyxel::runner

struct GyxelCall {
    /// Takes the message that starts a call.
    explicit GyxelCall(gyxel::wire::Reader start);

    /// Maps the image that `description` tells of.
    gyxel::runner::MappedImage* map(gyxel::wire::Reader& description, bool writable);
    /// `what` names the value in messages.
    const GyxelImage* fetchImage(gyxel::wire::Handle handle, const std::string& what);
    const GyxelTable* fetchTable(gyxel::wire::Handle handle, const std::string& what);
    void release(gyxel::wire::Handle handle);
    /// Hands the outputs over.
    void finish();

    using Output = std::variant<std::monostate, gyxel::wire::Handle, const GyxelTable*>;

    gyxel::runner::ByName<std::string> arguments;
    gyxel::runner::ByName<gyxel::wire::Handle> inputs;
    gyxel::runner::ByName<Output> outputs;
    /// Handles are never used twice, and entries never erased, so the plugin's pointers stay valid.
    std::map<gyxel::wire::Handle, gyxel::runner::MappedImage> images;
    std::map<gyxel::wire::Handle, GyxelTable> fetchedTables;
    std::deque<GyxelTable> newTables;
    std::deque<GyxelRequest> requests;
    std::atomic<double> reportedFraction = -1;
};
