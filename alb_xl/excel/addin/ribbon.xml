<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="albTab" label="Line Balance">
        <group id="albStudyGroup" label="Study">
          <button id="albNewStudy" label="New study" size="large" imageMso="FileNew"
                  onAction="AlbButtons.AlbNewStudy" screentip="New study"
                  supertip="Start a blank study: a sheet for the shift and the target, and one for the tasks."/>
          <button id="albCheck" label="Check" size="large" imageMso="Spelling"
                  onAction="AlbButtons.AlbCheck" screentip="Check"
                  supertip="Show how the task table is read, and list every problem with a link to its cell."/>
          <button id="albLinks" label="Links" size="large" imageMso="HyperlinkInsert"
                  onAction="AlbButtons.AlbLinks" screentip="Links"
                  supertip="Copy a table without predecessors into a new workbook, where you can add the links that you know."/>
        </group>
        <group id="albLineGroup" label="Line">
          <button id="albBalance" label="Balance" size="large" imageMso="ChartTypeColumnInsertGallery"
                  onAction="AlbButtons.AlbBalance" screentip="Balance"
                  supertip="Assign the tasks to stations, and write the result sheets into this workbook."/>
          <button id="albRebalance" label="Rebalance" size="large" imageMso="Refresh"
                  onAction="AlbButtons.AlbRebalance" screentip="Rebalance"
                  supertip="Meet the target by moving as few tasks as possible from their current stations."/>
        </group>
        <group id="albExploreGroup" label="Explore">
          <button id="albSimulate" label="Simulate" size="large" imageMso="SlideShowFromBeginning"
                  onAction="AlbButtons.AlbSimulate" screentip="Simulate"
                  supertip="Show what the line really makes when task times vary, and where buffers help most."/>
          <button id="albWhatIf" label="What-if" size="large" imageMso="ChartTypeLineInsertGallery"
                  onAction="AlbButtons.AlbWhatIf" screentip="What-if"
                  supertip="Show the cycle, output and efficiency for each number of stations."/>
          <button id="albCompare" label="Compare" size="large" imageMso="ChartTypeBarInsertGallery"
                  onAction="AlbButtons.AlbCompare" screentip="Compare"
                  supertip="Run every method that suits this line, and show their answers side by side."/>
        </group>
        <group id="albHelpGroup" label="Help">
          <button id="albSelfTest" label="Self-test" size="large" imageMso="MacroPlay"
                  onAction="AlbButtons.AlbSelfTest" screentip="Self-test"
                  supertip="Try the add-in on examples in a new workbook, and write a report that you can send to us."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
