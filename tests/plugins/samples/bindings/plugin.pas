library Plugin;

{$mode objfpc}{$H+}

uses Gyxel;

procedure Run(call: PGyxelCall); cdecl;
var
  grow, measure: PGyxelRequest;
  mask, dot: PGyxelImage;
  rows, facts: PGyxelTable;
begin
  WriteLn('running');
  if gyxel_boolean(call, 'fails') then
    gyxel_fail(call, gyxel_text(call, 'word'));
  if gyxel_progress(call, 0.5) then
    Exit;
  gyxel_notice(call, gyxel_text(call, 'word'));
  mask := gyxel_image(call, 'mask');
  grow := gyxel_request(call, 'dilate');
  gyxel_pass_image(grow, mask);
  gyxel_pass_number(grow, 'radius', 1);
  gyxel_run(grow);
  measure := gyxel_request(call, 'distance');
  gyxel_pass_result(measure, grow, 0);
  gyxel_pass_text(measure, 'metric', 'd4');
  gyxel_run(measure);
  gyxel_release_results(grow);
  gyxel_give_image(call, 'map', gyxel_result_image(measure, 0));

  dot := gyxel_new_image(call, 2, 1, GYXEL_LABELS, GYXEL_INT32);
  gyxel_set(dot, 1, 0, 0, 7);
  gyxel_calibrate(dot, 2 * mask^.pixel_width, 3, mask^.unit_name);
  gyxel_give_image(call, 'dot', dot);

  rows := gyxel_table(call, 'rows');
  facts := gyxel_new_table(call);
  gyxel_append_integer(facts, 'n', gyxel_cell_integer(rows, 'n', 1) + Ord(gyxel_image(call, 'extra') <> nil));
  gyxel_append_real(facts, 'x', gyxel_cell_real(rows, 'x', gyxel_row_count(rows) - 1));
  gyxel_append_text(facts, gyxel_column_name(rows, gyxel_column_count(rows) - 1), gyxel_cell_text(rows, 't', 1));
  gyxel_append_text(facts, 'why', gyxel_try(gyxel_request(call, 'absent')));
  gyxel_append_integer(facts, 'slices', gyxel_axis_length(call, GYXEL_SLICES));
  gyxel_append_integer(facts, 'time', gyxel_axis_position(call, GYXEL_FRAMES));
  gyxel_append_text(facts, 'stain', gyxel_channel_name(call));
  gyxel_append_real(facts, 'depth', gyxel_pixel_depth(mask));
  gyxel_append_real(facts, 'interval', gyxel_frame_interval(mask));
  if gyxel_axis_position(call, GYXEL_FRAMES) = 1 then
    gyxel_warning(call, 'Late.');
  gyxel_give_table(call, 'facts', facts);
end;

exports
  gyxel_plugin_version name 'gyxel_plugin_version',
  Run name 'gyxel_plugin_run';
end.
