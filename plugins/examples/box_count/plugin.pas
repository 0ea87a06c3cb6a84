{ The box-counting dimension of a mask, by least squares. The grid starts at the top left corner. }
library Plugin;

{$mode objfpc}{$H+}

uses Gyxel;

function CountBoxes(mask: PGyxelImage; side: Integer): Int64;
var
  lastBand: array of Integer = nil; { For each column of boxes, the last row of boxes that counted, from 1. }
  row: PByte;
  x, y: Integer;
begin
  Result := 0;
  SetLength(lastBand, mask^.width div side + 1);
  for y := 0 to mask^.height - 1 do
  begin
    row := PByte(mask^.pixels) + y * mask^.stride;
    for x := 0 to mask^.width - 1 do
      if (row[x] <> 0) and (lastBand[x div side] <= y div side) then
      begin
        lastBand[x div side] := y div side + 1;
        Inc(Result);
      end;
  end;
end;

procedure Run(call: PGyxelCall); cdecl;
var
  mask: PGyxelImage;
  counts, dimension: PGyxelTable;
  side, sides, level: Integer;
  boxes: Int64;
  offset, covariance, variance: Double;
begin
  mask := gyxel_image(call, 'mask');
  sides := BsrQWord(gyxel_integer(call, 'largest')) + 1;
  counts := gyxel_new_table(call);
  covariance := 0;
  variance := 0;
  for level := 0 to sides - 1 do
  begin
    if gyxel_progress(call, level / sides) then
      Exit;
    side := 1 shl level;
    boxes := CountBoxes(mask, side);
    if boxes = 0 then
      gyxel_fail(call, 'the mask is empty; check its threshold');
    gyxel_append_real(counts, 'side', side * mask^.pixel_width);
    gyxel_append_text(counts, 'unit', mask^.unit_name);
    gyxel_append_integer(counts, 'boxes', boxes);
    offset := (level - (sides - 1) / 2) * Ln(2);
    covariance := covariance + offset * Ln(boxes);
    variance := variance + Sqr(offset);
  end;

  dimension := gyxel_new_table(call);
  gyxel_append_real(dimension, 'dimension', -covariance / variance);
  gyxel_give_table(call, 'dimension', dimension);
  gyxel_give_table(call, 'counts', counts);
end;

exports
  gyxel_plugin_version name 'gyxel_plugin_version',
  Run name 'gyxel_plugin_run';
end.
