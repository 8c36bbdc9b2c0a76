export const IRQ_EVENTS = [
  ["5.000010", "irq_handler_entry: irq=24 name=mlx5_comp0@pci:0000:3b:00.0"],
  ["5.000012", "softirq_raise: vec=3 [action=NET_RX]"],
  ["5.000013", "irq_handler_exit: irq=24 ret=handled"],
  ["5.000017", "softirq_entry: vec=3 [action=NET_RX]"],
  ["5.000110", "irq_handler_entry: irq=24 name=mlx5_comp0@pci:0000:3b:00.0"],
];
export const laidOut = (layout, events = IRQ_EVENTS) =>
  events.map(([time, event]) => `${layout(time, event)}\n`).join("");
export const tracefs = (time, event) => `  <idle>-0     [002] d.h1. ${time}: ${event}`;

export const FTRACE = laidOut(tracefs);
export const WPA = `Module,Function,Type,CPU,Vector,DPC/ISR Enter Time (s),Duration (Fragmented) (ms)
nic.sys,,,,,,"0,020000"
nic.sys,Dpc,DPC,1,,"0,000017000","0,009000"
nic.sys,Isr,Interrupt,1,81,"0,000010000","0,001000"
nic.sys,Isr,Interrupt,1,81,"0,000010000","0,002000"
nic.sys,Isr,Interrupt,1,81,"0,000110000","0,003000"
disk.sys,Dpc,DPC,1,,"0,000015000","0,001000"
`;
export const XPERF = `BeginHeader
  Interrupt,  TimeStamp, ElapsedTime, CPU, Vector, MessageIndex, Status, ServiceAddr, Image!Function
        DPC,  TimeStamp, ElapsedTime, CPU, ServiceAddr, Image!Function
EndHeader
OS Version: 10.0, Events Lost: 0, Buffers lost: 0
  Interrupt,         10,           3,   1,     81,  2, 1, 0xfffff800, nic.sys!Isr
    CSwitch,         11,  Idle (0)
        DPC,         17,           9,   1, 0xfffff900, nic.sys!Dpc
  Interrupt,        110,           3,   1,     81,  2, 1, 0xfffff800, nic.sys!Isr
`;
export const EVENTS = `time_us,source,event,count,interval_us
0,7,moderated,max,50
0,7,armed,,
10,7,placed,,
30,7,placed,,
60,7,interrupt,,
64,7,notified,,
65,7,polled,2,
`;
