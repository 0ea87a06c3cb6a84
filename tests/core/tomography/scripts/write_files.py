"""Fills the folder given with small files, written by other libraries where Debian has one."""

import array_files
import cases
import dicom_files
import zarr_files

for module in (array_files, dicom_files, zarr_files):
    module.write()
cases.finish()
