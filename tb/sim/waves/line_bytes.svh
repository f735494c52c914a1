// `line_byte` shows each byte on the line, from its first slot to its last bit. It is blank between
// bytes, or GTKWave would merge two equal bytes into one.
//
// A byte's value is known only at its end, but must be shown from its start. So the replay runs twice.
// The first run has no trace, and writes "first_cycle last_cycle value" for each byte to the file
// +bytes. The traced run reads that file.
int bytes_file;
bit finds_bytes;

initial begin
    string path;
    if (!$value$plusargs("bytes=%s", path)) $fatal(1, "+bytes is needed");
    finds_bytes = !$test$plusargs("trace");
    if (finds_bytes) bytes_file = $fopen(path, "w");
    else bytes_file = $fopen(path, "r");
    if (bytes_file == 0) $fatal(1, "cannot open %s", path);
end

longint unsigned first_cycle, last_cycle;
logic [7:0] byte_value = 8'h00;
bit has_begun;

// A search has three slots to a bit, and the byte is that of the master's choices.
task automatic find_byte();
    if (!has_begun) first_cycle = cycle;
    if (`CORE.link.state == `CORE.link.SLOT) has_begun = 1'b1;
    if (`CORE.shift) byte_value = {`CORE.bit_value, byte_value[7:1]};
    if (`CORE.restart) has_begun = 1'b0;
    else if (`CORE.shift && `CORE.bit_index == 3'd7) begin
        $fdisplay(bytes_file, "%0d %0d %h", first_cycle, cycle, byte_value);
        has_begun = 1'b0;
    end
endtask

bit in_byte;

task automatic follow_list();
    if (cycle >= last_cycle) begin
        in_byte = 1'b0;
        if ($fscanf(bytes_file, "%d %d %h", first_cycle, last_cycle, byte_value) != 3)
            {first_cycle, last_cycle} = '1;
    end else in_byte = cycle >= first_cycle;
endtask

always @(posedge clk) begin
    if (!finds_bytes) follow_list();
    else if (`CORE.ce) find_byte();
end

function automatic [7:0] hex_digit(input [3:0] value);
    return 8'(value) + (value < 4'd10 ? "0" : "A" - 8'd10);
endfunction

wire [15:0] line_byte = in_byte ? {hex_digit(byte_value[7:4]), hex_digit(byte_value[3:0])} : "  ";
