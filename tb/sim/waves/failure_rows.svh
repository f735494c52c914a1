// The rows at the top of a failure's layout: both sides of the comparison that failed, as the test
// recorded them in +compared (see rtl_recorder.h). Each value is there as text and as one bit.
logic [127:0] actual = " ", expected = " ";
logic differs = 1'b0;
wire actual_bit = actual == "1" || actual == "1h";
wire expected_bit = expected == "1" || expected == "1h";

int compared_file;
longint unsigned next_row_cycle;
logic [127:0] next_actual = " ", next_expected = " ";
logic next_differs = 1'b0;

task automatic update_failure_rows();
    while (cycle >= next_row_cycle) begin
        {differs, actual, expected} = {next_differs, next_actual, next_expected};
        if ($fscanf(compared_file, "%d %d %s %s",
                    next_row_cycle, next_differs, next_actual, next_expected) != 4)
            next_row_cycle = '1;
    end
endtask
